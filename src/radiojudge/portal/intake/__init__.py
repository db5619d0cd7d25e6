"""How logs come in: reading, deadlines, versions."""
