"""Gimbal Lab. The public API is the packages `rotations`, `conventions` and `controllers`."""
