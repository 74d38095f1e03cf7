"""The Apollo view, whose name is follow, and its simulation of the platform."""
