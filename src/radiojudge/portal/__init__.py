"""The portal: a log robot for entrants and a desk for the panel, over the same engine as the commands."""
