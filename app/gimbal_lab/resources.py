"""Where the shaders and assets are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries both folders inside the package; an editable install leaves them in the checkout.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent

SHADERS = _ROOT / "shaders"
ASSETS = _ROOT / "assets"
