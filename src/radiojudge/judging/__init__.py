"""Entries, pairing, verdicts, points, scores and the panel's decisions."""
