"""Helpers that several test files use. SciPy is the oracle."""

import numpy as np
from scipy.spatial.transform import Rotation

from gimbal_lab.rotations import ORDERS, Order

CONVENTIONS = [Order(letters, extrinsic) for letters in ORDERS for extrinsic in (False, True)]


def scipy_name(order):
    return order.letters.lower() if order.extrinsic else order.letters


def oracle(angles, order="XYZ", degrees=False):
    order = Order(order) if isinstance(order, str) else order
    return Rotation.from_euler(scipy_name(order), angles, degrees=degrees)


def poles(order):
    return (0.0, np.pi) if order.repeats else (np.pi / 2, -np.pi / 2)


def gap(first, second):
    """The largest angle between rotations, each given as a matrix or as SciPy's."""
    first, second = (
        r if isinstance(r, Rotation) else Rotation.from_matrix(np.array(r)) for r in (first, second)
    )
    return np.max((first.inv() * second).magnitude())
