"""pyrr's function modules, imported without the warnings that it gives on Python 3.12 and later.

Give them floats only: integer input silently yields zeros. Its classes, slerp, Euler functions and
axis-angle matrix are unsafe and are not used.
"""

import inspect
import warnings

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from pyrr import matrix33, matrix44, quaternion

# Skip pyrr's decorator, whose signature check takes ten times as long as the conversion.
matrix_of = inspect.unwrap(matrix33.create_from_quaternion)

__all__ = ["matrix44", "matrix_of", "quaternion"]
