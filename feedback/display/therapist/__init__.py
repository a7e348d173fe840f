"""The therapist's way through a visit: `home`, `setup`, `targets`, the walk (`visit`), `summary` and `progress`."""
