"""The 4D view."""
