"""The editor of a plan's tables, driven by their descriptions."""
