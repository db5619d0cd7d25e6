"""Bytes to logs, their QSO lines and their messages."""
