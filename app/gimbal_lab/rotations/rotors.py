"""Rotors: the even multivectors of geometric algebra that turn vectors by the sandwich R·v·R̃.

Rotors extend quaternions to any dimension. A multivector of N dimensions is 2ᴺ coefficients, one
for each blade, or product of distinct axes. The bits of an index say which axes: 0b101 is e₀e₂.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from gimbal_lab.rotations.arrays import Array
from gimbal_lab.rotations.planes import exponential, only_plane, planes


def _sign(left: int, right: int) -> int:
    """Return the sign of the product of two blades: −1 for each swap that sorts their axes."""
    swaps = sum(((left >> shift) & right).bit_count() for shift in range(1, left.bit_length()))
    return -1 if swaps % 2 else 1


class Algebra:
    """The geometric algebra of n-dimensional space, on arrays of 2ⁿ coefficients."""

    def __init__(self, n: int) -> None:
        blades = range(2**n)
        self.one: Array = np.eye(2**n)[0]
        self._vectors: Array = np.eye(2**n)[[1 << axis for axis in range(n)]]
        self._bivectors = [(1 << i) | (1 << j) for i, j in planes(n)]
        # Blade a times blade a ^ c gives blade c, with this sign.
        self._partners = np.array([[a ^ c for c in blades] for a in blades])
        self._signs = np.array([[_sign(a, a ^ c) for c in blades] for a in blades], dtype=float)
        self._reversal: Array = np.array([(-1.0) ** (a.bit_count() // 2) for a in blades])
        self._odd = np.array([a.bit_count() % 2 == 1 for a in blades])

    def product(self, left: Array, right: Array) -> Array:
        """Return the geometric product. Either side may be several rows of multivectors."""
        result: Array = left @ (self._signs * right.take(self._partners, axis=-1))
        return result

    def reverse(self, multivector: Array) -> Array:
        """Return R̃, with the axes of each blade in reverse order. It is a rotor's inverse."""
        return multivector * self._reversal

    def plane_rotor(self, place: int, angle: float) -> Array:
        """Return cos(θ/2) − sin(θ/2)·eᵢeⱼ: a turn of θ radians in plane `planes(n)[place]`."""
        rotor = self.one * math.cos(angle / 2)
        rotor[self._bivectors[place]] = -math.sin(angle / 2)
        return rotor

    def rotor(self, angles: Sequence[float]) -> Array:
        """Return exp(−B/2), for the bivector B that turns by `angles` in all the planes at once."""
        if (place := only_plane(angles)) is not None:
            return self.plane_rotor(place, angles[place])
        bivector = np.zeros_like(self.one)
        bivector[self._bivectors] = angles
        return exponential(-bivector / 2, self.one, self.product)

    def chain_rotor(self, angles: Sequence[float]) -> Array:
        """Return the product of one rotor per plane, in chain order, as in `PlaneChain`."""
        rotor = self.one
        for place, angle in enumerate(angles):
            if angle:
                rotor = self.product(rotor, self.plane_rotor(place, angle))
        return rotor

    def normalised(self, rotor: Array) -> Array:
        """Take one Newton step towards R̃·R = 1. From 4D on, unit length does not ensure that."""
        return self.product(rotor, 1.5 * self.one - 0.5 * self.product(self.reverse(rotor), rotor))

    def matrix(self, rotor: Array) -> Array:
        """Return the rotor's n×n matrix, whose column i is R·eᵢ·R̃."""
        turned = self.product(self.product(rotor, self._vectors), self.reverse(rotor))
        return self._vectors @ turned.T

    def is_rotor(self, multivector: Array) -> bool:
        matrix, square = (
            self.matrix(multivector),
            self.product(multivector, self.reverse(multivector)),
        )
        return (
            not multivector[self._odd].any()
            and np.allclose(square, self.one, atol=1e-6)
            and np.allclose(matrix.T @ matrix, np.eye(len(matrix)), atol=1e-6)
        )


@cache
def algebra(n: int) -> Algebra:
    return Algebra(n)
