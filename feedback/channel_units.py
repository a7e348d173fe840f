"""The unit of each channel in `feedback.samples`, as other programs are told it."""

from feedback.samples import ACC, FREE_ACC, GYR, LOADS, PRESSURE, WHEEL

_UNITS = {
    **dict.fromkeys((*ACC, *FREE_ACC), "g"),
    **dict.fromkeys(GYR, "deg/s"),
    **dict.fromkeys((*PRESSURE, *LOADS, *WHEEL), "counts"),
}


def unit_of(channel: str) -> str:
    """A channel's unit, or "a.u." (arbitrary units) where it has none or the device's own."""
    return _UNITS.get(channel, "a.u.")
