import inspect

import pytest

from gimbal_lab import rotations
from support import assert_example_runs

PUBLIC = {name: getattr(rotations, name) for name in rotations.__all__}


def docstrings():
    for name, value in PUBLIC.items():
        # A constant has no docstring at run time, so its example is in the package's.
        yield name, (value if callable(value) else rotations).__doc__
        if inspect.isclass(value):
            for member, attribute in inspect.getmembers(value):
                if not member.startswith("_") and hasattr(attribute, "__get__"):  # not a field
                    yield f"{name}.{member}", attribute.__doc__


DOCSTRINGS = dict(docstrings())


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_every_public_name_has_an_example_that_runs(name):
    assert_example_runs(name, DOCSTRINGS[name], PUBLIC)
