"""The original shoe, unchanged, over Bluetooth serial or USB: `legacy-shoe:PORT[,left|right]`."""

from feedback.devices.legacy_shoe.driver import open_source

__all__ = ["open_source"]
