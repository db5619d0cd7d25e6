"""The protocol that the panel signs, as PDF and XLSX."""
