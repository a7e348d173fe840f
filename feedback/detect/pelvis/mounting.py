"""The ways in which the sensor can be worn."""

AUTO = "auto"
AXES = ("+x", "-x", "+y", "-y", "+z", "-z")
MOUNTINGS = tuple(f"{forward} forward, {up} up" for forward in AXES for up in AXES if forward[1] != up[1])
