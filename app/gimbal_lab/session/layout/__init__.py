"""Lays out a state as one `Frame`: the view, with the bars and lists round it."""
