"""The pieces from which every view is put together."""
