"""Frame to pixels. Knows no view and no rotation order. Colours are premultiplied by alpha."""
