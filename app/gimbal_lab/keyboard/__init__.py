"""What the user can ask for, and the keys, scripts and typed numbers that ask for it."""
