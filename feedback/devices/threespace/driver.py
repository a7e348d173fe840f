"""The 3-Space sensor as a source of samples."""

from contextlib import suppress

import numpy as np
from serial.tools.list_ports_common import ListPortInfo

from feedback.devices.clock import DeviceClock
from feedback.devices.placement import IMU_PARTS, sites_of, usual_site
from feedback.devices.serial_port import port_info, present_name
from feedback.devices.serial_source import SerialSource
from feedback.devices.source import Source, Wanted
from feedback.devices.threespace import usb
from feedback.devices.threespace.setup import start_streaming
from feedback.devices.threespace.wire import APIS, CLOCK_WRAP_US, STOP, Api, StreamParser
from feedback.errors import FeedbackError
from feedback.samples import ACC, GYR, Samples

BAUD = 115_200


def open_source(argument: str, wanted: Wanted) -> Source:
    """The argument holds any of a port, an API version and a site, with commas between: `COM4,v2,left_foot`."""
    words = [word.strip() for word in argument.split(",") if word.strip()]
    apis = [api for api in APIS if api in words]
    sites = [site for site in sites_of(IMU_PARTS) if site in words]
    paths = [word for word in words if word not in (*apis, *sites)]
    if max(len(apis), len(sites), len(paths)) > 1:
        raise FeedbackError(
            f"threespace:{argument} is not understood. Give at most one port, one of v2 and v3, "
            f"and one of {', '.join(sites_of(IMU_PARTS))}, as in threespace:COM4,v2"
        )
    site = sites[0] if sites else usual_site("a 3-Space sensor", IMU_PARTS, wanted)
    return ThreeSpace(site, path=paths[0] if paths else None, api=apis[0] if apis else None)


class ThreeSpace(SerialSource):
    """Acceleration and turning rate at 100 Hz, timed by the sensor's own clock."""

    def __init__(self, site: str, *, path: str | None, api: Api | None) -> None:
        super().__init__("3-Space sensor" if site == "pelvis" else f"3-Space sensor ({site.replace('_', ' ')})", site)
        self._path, self._api = path, api
        self._info: ListPortInfo | None = None
        self._clock = DeviceClock(CLOCK_WRAP_US / 1e6)
        self._parser = StreamParser("v3")

    def serve(self) -> None:
        path = present_name(self._path, self._info) if self._path else usb.find_port()
        info = port_info(path)
        if why := usb.refusal(info):
            raise FeedbackError(why)
        with self.open_port(path, BAUD) as port:
            self._parser = StreamParser(start_streaming(port, self._api or usb.api_of(info)))
            self._info = info
            self.stream(port)
            with suppress(FeedbackError):
                port.write(STOP)

    def decode(self, data: bytes, arrived_s: float) -> Samples | None:
        readings = self._parser.feed(data)
        if not readings:
            return None
        time_s = self._clock.to_host(np.array([reading.time_us / 1e6 for reading in readings]), arrived_s)
        return Samples(self.site, (*ACC, *GYR), time_s, np.array([reading.values for reading in readings]))

    def lost(self) -> int:
        return self._parser.lost

    def on_silence(self) -> None:
        raise FeedbackError("The 3-Space sensor has gone silent. Starting it again; check its cable and its battery.")

    def on_garbage(self) -> None:
        raise FeedbackError("The 3-Space sensor's data cannot be read. Starting it again; try another cable.")
