"""What the serial devices share: the read loop, its watch for silence and sleep, and the link's rate and loss."""

from abc import abstractmethod
from time import time as calendar_s

from feedback.devices.serial_port import Port
from feedback.devices.source import Link, Source, now_s
from feedback.errors import FeedbackError
from feedback.samples import Samples

SLEPT_S = 1.0  # the calendar runs on while the computer sleeps; on Linux and macOS `now_s` does not
METER_S = 2.0


class SerialSource(Source):
    """A device that streams one site's samples over a serial port."""

    start_s = 2.0  # how long the first samples may take
    silence_s = 2.0

    def __init__(self, name: str, site: str) -> None:
        super().__init__(name)
        self.site = site

    @abstractmethod
    def decode(self, data: bytes, arrived_s: float) -> Samples | None:
        """The samples that these bytes complete, if any."""

    @abstractmethod
    def lost(self) -> int:
        """How many samples are known to have gone missing on this connection."""

    @abstractmethod
    def on_silence(self) -> None:
        """No byte has come for too long: raise FeedbackError."""

    @abstractmethod
    def on_garbage(self) -> None:
        """Bytes come, but for too long no sample: raise FeedbackError, or show it in `links` and read on."""

    def after_read(self, port: Port) -> None:
        """The place to write to the device."""

    def stream(self, port: Port) -> None:
        """Deliver each block the moment its last byte arrives, until the source closes or the link fails."""
        due_s = now_s() + self.start_s
        heard = False
        calendar_lead_s = calendar_s() - now_s()
        meter = None
        while not self.closing.is_set():
            data = port.read()
            arrived_s = now_s()
            lead_s = calendar_s() - arrived_s
            if lead_s - calendar_lead_s > SLEPT_S:
                # Connecting again leaves a gap in time, so that no detector joins the two sides of the sleep.
                raise FeedbackError("The computer was asleep, or its clock was changed. Connecting again.")
            calendar_lead_s = lead_s
            heard = heard or bool(data)
            samples = self.decode(data, arrived_s) if data else None
            if samples is not None:
                if meter is None:
                    meter = _Meter(arrived_s, self.lost())
                    self.links = (Link(self.name, "connected", site=self.site),)
                elif figures := meter.add(len(samples), arrived_s, self.lost()):
                    self.links = (
                        Link(self.name, "connected", site=self.site, rate_hz=figures[0], loss_pct=figures[1]),
                    )
                self.deliver(samples)
                due_s, heard = now_s() + self.silence_s, False
            elif arrived_s > due_s:
                (self.on_garbage if heard else self.on_silence)()
                due_s, heard, meter = arrived_s + self.silence_s, False, None
            self.after_read(port)


class _Meter:
    """Rate and loss over successive stretches of METER_S."""

    def __init__(self, start_s: float, lost: int) -> None:
        self._start_s, self._lost_before, self._count = start_s, lost, 0

    def add(self, count: int, arrived_s: float, lost: int) -> tuple[float, float] | None:
        """When a stretch ends, its rate in Hz and its loss in percent."""
        self._count += count
        if arrived_s - self._start_s < METER_S:
            return None
        missing = lost - self._lost_before
        figures = self._count / (arrived_s - self._start_s), 100 * missing / (missing + self._count)
        self._start_s, self._lost_before, self._count = arrived_s, lost, 0
        return figures
