"""Trains on single and double track: the rail plan, its solvers and GTFS."""
