"""The command line and the window. Nothing in here is public API."""
