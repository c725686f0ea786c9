"""The process in which a solver works or a plugin is tried, from both of its ends."""
