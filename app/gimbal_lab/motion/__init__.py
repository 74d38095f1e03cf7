"""Simulations of moving things, on numpy arrays. No state of the program, and no graphics."""
