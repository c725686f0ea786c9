"""Changing a schedule as little as possible, without ever waiting for a compiler.

`baseline` holds the schedule on a board, `mending` is one attempt to make a copy of it valid, and
`methods` chooses among attempts. `dragging` and `reordering` turn wishes into anchors for them.
"""
