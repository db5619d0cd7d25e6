"""Recordings: what a file holds, whether it meets the regulation, and the sound of one minute."""
