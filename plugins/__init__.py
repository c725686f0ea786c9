"""The built-in plugins. They are reached through the registry: nothing in here is public API."""
