"""Pages and forms. What they do lives in plain functions beside this folder."""
