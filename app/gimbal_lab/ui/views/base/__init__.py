"""What a view is, and the kinds of view that several build on."""
