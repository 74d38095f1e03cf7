"""The views. Each module here that defines `VIEW` becomes a tab and a `--view` name."""

import importlib
import pkgutil
from functools import cache

from gimbal_lab.views.base import View


@cache
def all_views() -> dict[str, type[View]]:
    """By name, in the order of the tabs."""
    modules = (
        importlib.import_module(f"{__name__}.{found.name}")
        for found in pkgutil.iter_modules(__path__)
    )
    views = [module.VIEW for module in modules if hasattr(module, "VIEW")]
    return {view.name: view for view in sorted(views, key=lambda view: view.position)}


def tabs(shown: View) -> list[str]:
    """The names of the views that have a tab while this one is shown."""
    return [name for name, view in all_views().items() if view.tabbed or name == shown.name]
