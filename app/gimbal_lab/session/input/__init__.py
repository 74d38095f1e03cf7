"""Keys, mouse and dropped files, turned into commands. It needs no window."""
