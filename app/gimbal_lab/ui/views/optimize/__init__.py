"""The Optimize view, and its two solvers."""
