"""The pages of an on-site event."""
