"""The sequence search: annealing one list of all tasks, which orders every machine and worker.

Timing the list puts each task after all that its machine, crew and pools were given before it. A
task that cannot go yet waits for its turn, so every list stands for a schedule. A move carries a
few tasks along a critical path, and the list is timed again from the first change on, for only as
long as the move can still be accepted.
"""
