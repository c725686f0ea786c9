"""Dispatching: trains that choose among routes, and hold several tracks at once.

The rules are those of DISPLIB, the library of train dispatching problems.
"""
