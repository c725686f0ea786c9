"""Searches for shops in which one order of the jobs settles everything: lines."""
