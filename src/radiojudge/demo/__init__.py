"""An invented contest, for a newcomer to try the program on."""
