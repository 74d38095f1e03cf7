"""Import a user's own controller, and keep its errors from stopping the program."""

import contextlib
import copy
import importlib
import os
import sys
from collections.abc import Callable, Iterator

import numpy as np

from gimbal_lab.controllers.protocol import Controller, TurnFrame
from gimbal_lab.errors import LabError, plain, quoted
from gimbal_lab.rotations.arrays import Array, Triple
from gimbal_lab.rotations.matrix import is_rotation

Factory = Callable[[], Controller]


def import_controller(spec: str) -> Factory:
    """Import the class that `module:Class` names, or raise `LabError`.

    This runs the module's code, so `spec` must come from the command line, never from a file.
    """
    module_name, _, class_name = spec.partition(":")
    if module_name.endswith(".py") or not all(
        part.isidentifier() for part in (*module_name.split("."), class_name)
    ):
        raise LabError(f"{quoted(spec)} is not MODULE:CLASS. For Mine in my.py, write my:Mine.")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())  # last, so that a stray file cannot shadow a library
    try:
        module = importlib.import_module(module_name)
    except (Exception, SystemExit) as error:
        raise LabError(
            f"Cannot import {module_name} ({_describe(error)}). "
            "It must load cleanly from the current folder or PYTHONPATH."
        ) from error
    factory: Factory | None = getattr(module, class_name, None)
    if not isinstance(factory, type):
        raise LabError(f"The module {module_name} has no class {class_name}. Check the name.")
    missing = [name for name in ("set_matrix", "turn", "matrix") if not hasattr(factory, name)]
    if missing:
        raise LabError(f"{spec} is not a controller: add the methods {', '.join(missing)}.")
    return factory


def _describe(error: BaseException) -> str:
    return plain(f"{type(error).__name__}: {error}", 160)


class _NotARotationError(Exception):
    pass


def _checked_pose(controller: Controller) -> Array:
    """Return the controller's matrix as floats, or raise if it is not a 3×3 rotation."""
    returned = controller.matrix()
    with contextlib.suppress(TypeError, ValueError):
        if not np.iscomplexobj(returned) and is_rotation(pose := np.array(returned, dtype=float)):
            return pose
    raise _NotARotationError


class Guarded:
    """Wraps a user's controller, and records its errors in `fault` instead of raising them.

    After a fault it keeps the last good pose and ignores turns. `set_matrix` then starts again with
    a new instance.
    """

    def __init__(self, factory: Factory) -> None:
        self._factory = factory
        self._inner: Controller | None = None
        self._pose: Array = np.eye(3)
        self.fault: str | None = None

    def set_matrix(self, matrix: Array) -> None:
        self._pose, self.fault = matrix.copy(), None
        with self._catching_faults():
            self._inner = self._factory() if self._inner is None else self._inner
            self._inner.set_matrix(matrix.copy())
            self._pose = _checked_pose(self._inner)

    def turn(self, angles: Triple, frame: TurnFrame = "body") -> None:
        if self._inner is not None:
            with self._catching_faults():
                self._inner.turn(angles, frame)
                self._pose = _checked_pose(self._inner)

    def matrix(self) -> Array:
        return self._pose.copy()

    def try_turn(self, angles: Triple, frame: TurnFrame) -> Array | None:
        """Return the pose that a turn would give, tried on a deep copy, or None if that fails."""
        if self._inner is None:
            return None
        try:
            trial = copy.deepcopy(self._inner)
            trial.turn(angles, frame)
            return _checked_pose(trial)
        except (Exception, SystemExit):
            return None

    @contextlib.contextmanager
    def _catching_faults(self) -> Iterator[None]:
        try:
            yield
        except _NotARotationError:
            self._inner, self.fault = None, "matrix() returned something that is not a 3×3 rotation"
        except (Exception, SystemExit) as error:
            self._inner, self.fault = None, _describe(error)
