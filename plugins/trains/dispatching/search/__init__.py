"""The compiled search: simulated annealing, whose moves give a few trains new routes."""
