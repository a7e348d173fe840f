"""Lab Streaming Layer: other makers' sensors in, and our samples and steps out. Nothing opens unless asked for."""

from feedback.devices.lsl.inlet import find_streams, open_source
from feedback.devices.lsl.outlets import Outlets

__all__ = ["Outlets", "find_streams", "open_source"]
