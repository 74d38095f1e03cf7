"""The bindings table, and how held keys and key scripts become commands."""
