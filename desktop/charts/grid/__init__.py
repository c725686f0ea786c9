"""The grid chart, drawn and dragged as a Gantt chart on which each column is one tick."""
