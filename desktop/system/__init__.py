"""What is kept on, or asked of, this computer: the log, the preferences and the display."""
