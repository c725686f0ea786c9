"""Placing operations under every rule of the shop: the core of building, search and repair.

`records` describes the data, `encoding` makes it from a plan and `decoding` turns it back into a
schedule. The other modules are kernels: they run as plain Python on lists of records, which needs
no compiler and is quick enough for a drag, and compiled on arrays of the same records.
"""
