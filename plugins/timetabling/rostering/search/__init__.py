"""The methods that put workers' lines together into a roster."""
