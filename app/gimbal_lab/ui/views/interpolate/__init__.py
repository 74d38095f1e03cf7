"""The Interpolate view."""
