"""The commands. Each loads the engine only when it runs, so that the others start quickly."""
