"""Routing one train at a time between the others: the core of construction, search and repair.

A train is booked with a whole route to its last operation or not at all, and bookings never
overlap. So whatever is booked is free of deadlock.
"""
