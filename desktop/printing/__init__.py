"""Charts and reports on pages: for the printer, and for PDF, PNG and SVG files."""
