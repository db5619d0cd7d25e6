"""Invented contests, with results that follow from the faults planted in them."""
