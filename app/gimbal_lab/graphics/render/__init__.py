"""Draws a Frame with OpenGL, knowing nothing of views. Colours are premultiplied by alpha."""
