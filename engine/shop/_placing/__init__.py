"""Placing operations under every rule of the shop: the core of building, search and repair.

`records` describes the board, and `decoding` turns one into a schedule. Most other modules are
kernels: they run as plain Python, which needs no compiler, and compiled through `placer`.
"""
