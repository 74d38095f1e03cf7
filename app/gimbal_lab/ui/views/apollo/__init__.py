"""The Apollo view, and its simulation of the platform."""
