"""Choosing a solver, running it, and judging what it says."""
