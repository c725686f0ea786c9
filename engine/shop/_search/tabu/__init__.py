"""Tabu search on the disjunctive graph of a shop of chains, with path relinking."""
