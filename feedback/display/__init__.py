"""The window, its screens and the sound."""
