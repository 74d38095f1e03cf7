"""The running program, without its window: input changes a state, which is laid out as a frame.

The main objects nest: a `Router` takes the input, and owns a `Document` (undo and slides), which
holds a `State` (what a screenshot stores), which holds a `Lab` (the views) and, during a lesson, a
`Guide`.
"""
