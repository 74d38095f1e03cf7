"""Pictures: a frame as plain data, the 3D models in it, and the OpenGL renderer that draws it."""
