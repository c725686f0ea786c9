"""Paths over places in time: the Gantt chart, with lines between its rows for bars."""
