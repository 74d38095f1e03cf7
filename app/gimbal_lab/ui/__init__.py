"""What the user sees: the views, and the widgets that they are built from."""
