"""Commands, and the keys, key scripts and typed numbers that produce them."""
