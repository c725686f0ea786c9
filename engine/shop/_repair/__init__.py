"""Changing a schedule as little as possible, in plain Python, so that nothing waits for a compiler.

`baseline` holds the schedule on a board, `mending` is one attempt to make a copy of it valid, and
`methods` and `dragging` choose among attempts.
"""
