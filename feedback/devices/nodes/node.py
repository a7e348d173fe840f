"""What the computer knows of one node: its clock, its last frames, and how well they are coming. No I/O."""

import math
from collections import deque

from feedback.devices.clock import DeviceClock
from feedback.devices.nodes.frames import WRAP_S, SampleFrame, Sensor, StatusFrame
from feedback.samples import GYR, Array

_METER_S = 5.0  # the rate and the loss are those of this much recent time
_STALE_S = 60.0  # a frame from up to this long before the newest is doubled or overtaken
_SHAKEN_DPS = 100.0


class Node:
    def __init__(self, address: str, label: str, sensor: Sensor | None) -> None:
        self.address = address
        self.label = label  # tells it from others like it, until it has a site
        self.sensor = sensor  # None: its firmware is of a version that we cannot read
        self.status: StatusFrame | None = None
        self.seen_s = -math.inf  # any sign of life, such as an advertisement
        self.heard_s = -math.inf  # a sound frame
        self.sampled_s = -math.inf
        self.shaken_s = -math.inf
        self._clock = DeviceClock(WRAP_S)
        self._runs: deque[int] = deque(maxlen=4)
        self._newest: SampleFrame | None = None
        self._meter: deque[tuple[float, int, int]] = deque()  # for each frame: time, samples, frames lost before it

    def take_status(self, status: StatusFrame, arrived_s: float) -> None:
        self.seen_s = self.heard_s = arrived_s
        self.sensor, self.status = status.sensor, status
        if status.run not in self._runs:
            self._runs.append(status.run)
            self._newest = None  # it may have been reset, so its clock may go back
            self._clock.doubt()
            self._meter.clear()

    def take_samples(self, frame: SampleFrame, arrived_s: float) -> Array | None:
        """The samples' times on the computer's clock, or None for a frame that brings nothing new."""
        if self.status is None or frame.sensor != self.sensor:
            return None
        lost = 0
        if self._newest is not None:
            if (self._newest.device_s[-1] - frame.device_s[0] + 1e-4) % WRAP_S < _STALE_S:
                return None
            lost = (frame.sequence - self._newest.sequence - 1) % 256
        self._newest = frame
        self.seen_s = self.heard_s = self.sampled_s = arrived_s
        time_s = self._clock.to_host(frame.device_s, arrived_s)
        self._meter.append((float(time_s[-1]), len(time_s), lost))
        while self._meter[0][0] < time_s[-1] - _METER_S:
            self._meter.popleft()
        if _is_shaken(frame):
            self.shaken_s = arrived_s
        return time_s

    def rate_and_loss(self) -> tuple[float | None, float | None]:
        """Samples received each second, and the percentage of frames that were lost."""
        if len(self._meter) < 2:
            return None, None
        (from_s, _, _), *frames = self._meter
        lost = sum(count for _, _, count in frames)
        return sum(count for _, count, _ in frames) / (frames[-1][0] - from_s), 100 * lost / (lost + len(frames))


def _is_shaken(frame: SampleFrame) -> bool:
    channels = frame.sensor.channels
    return GYR[0] in channels and any(abs(frame.values[-1, channels.index(axis)]) > _SHAKEN_DPS for axis in GYR)
