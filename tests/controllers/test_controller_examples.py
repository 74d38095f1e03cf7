import doctest
import inspect

import numpy as np
import pytest

from gimbal_lab import controllers

PUBLIC = {name: getattr(controllers, name) for name in controllers.__all__}


def docstrings():
    for name, value in PUBLIC.items():
        yield name, value.__doc__
        for member, method in inspect.getmembers(value):
            if not member.startswith("_"):
                yield f"{name}.{member}", method.__doc__


DOCSTRINGS = dict(docstrings())


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_every_public_name_has_an_example_that_runs(name):
    names = {"np": np, **PUBLIC}
    test = doctest.DocTestParser().get_doctest(DOCSTRINGS[name] or "", names, name, None, 0)
    assert any(name.split(".")[-1] in example.source for example in test.examples)
    assert not doctest.DocTestRunner(verbose=False).run(test).failed
