"""A rule file, checked, as typed objects; the bundled contests as data."""
