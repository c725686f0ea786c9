"""Finding and loading plugins, and calling their code without trusting it."""
