"""Results in words, for the command line and the window alike. No Qt."""
