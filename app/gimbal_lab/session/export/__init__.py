"""Pictures for use elsewhere: figures, and animations as GIF or video."""
