"""Entrants' audio recordings: their upload, their checks, and the panel's listening."""
