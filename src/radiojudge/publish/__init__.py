"""What a run leaves for people and programs: tables, reports, and the differences between two runs."""
