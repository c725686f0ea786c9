"""Finding plugins, and deciding whether each may be loaded."""
