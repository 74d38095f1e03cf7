"""Gimbal Lab. The public API is `gimbal_lab.rotations` and `gimbal_lab.controllers`."""
