"""The plain data that views hand to the renderer. Nothing here touches OpenGL."""
