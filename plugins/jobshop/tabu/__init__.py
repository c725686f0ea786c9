"""Tabu search on the disjunctive graph, with path relinking among an elite of schedules.

`shop` turns a plan into arrays, `graph` keeps one schedule timed under moves, `makespan` and
`lateness` walk from it, `elite` breeds their results, and `search` runs all that on threads.
"""
