"""The Yost Labs 3-Space IMU, API v2 and v3: `threespace[:PORT][,v2|v3][,SITE]`."""

from feedback.devices.threespace.driver import open_source

__all__ = ["open_source"]
