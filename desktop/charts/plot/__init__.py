"""Lines, shaded areas and draggable markers over one axis."""
