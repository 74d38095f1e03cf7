"""The state that a screenshot stores, and ways to replace it: files, slides and undo."""
