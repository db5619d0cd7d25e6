"""The live scoreboard."""
