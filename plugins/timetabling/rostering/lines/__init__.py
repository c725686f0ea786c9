"""The cheapest line of work for one worker: the core of every solver, and of repair.

A *line* has a *choice* for each day: 0 for a day off, or the number of a shift from 1. Every rule
is about one line. Only the cover ties the lines of a roster together.
"""
