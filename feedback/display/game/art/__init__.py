"""Every picture of the game, as functions that return vector art. Units are pixels of a screen 720 high."""
