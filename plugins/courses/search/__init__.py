"""Finding a timetable, and annealing it in compiled code."""
