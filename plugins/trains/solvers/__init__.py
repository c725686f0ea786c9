"""Solvers for every rail plan."""
