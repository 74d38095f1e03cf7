"""A motion as a row of frames, and frames as a GIF or a video."""
