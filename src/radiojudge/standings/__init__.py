"""Tables, teams, awards and sport ranks."""
