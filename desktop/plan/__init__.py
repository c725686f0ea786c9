"""The open plan: its history, its file, its solves and its scenarios. No widgets."""
