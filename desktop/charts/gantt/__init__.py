"""The Gantt chart: its geometry, its painting and the gestures on it."""
