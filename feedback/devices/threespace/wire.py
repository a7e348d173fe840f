"""The 3-Space's commands and stream as bytes, with no I/O."""

import math
import struct
from typing import Literal, NamedTuple

Api = Literal["v2", "v3"]
APIS: tuple[Api, Api] = ("v2", "v3")

INTERVAL_US = 10_000
CLOCK_WRAP_US = 2**32  # 71.6 min
SLOTS = (0x27, 0x26)  # corrected acceleration in g, corrected turning rate in rad/s
HEADER_BITS: dict[Api, int] = {"v2": 0x4F, "v3": 0x2F}  # status, time, echo, checksum, length
_PACKET = {"v2": struct.Struct(">BIBBB6f"), "v3": struct.Struct("<bIBBH6f")}
_STREAM_ECHO = {"v2": 0xFF, "v3": 0x54}
_DATA_BYTES = 24

# The checksum is one byte, so one damaged packet in 256 passes it. Most of those hold impossible values.
_MAX_ACC_G = 50.0
_MAX_GYR_RAD_S = 100.0
# No checksum covers the time. A longer step than this counts only once the next packet agrees with it.
_SURE_STEP_US = 35_000
_AGREEING_STEP_US = 250_000
_REPEAT_US = 1_000_000  # a time this little before the newest is a doubled packet; further back, a clock reset


def command(number: int, payload: bytes = b"", *, with_header: bool = False) -> bytes:
    """A binary command, framed alike in both versions."""
    return bytes([0xF9 if with_header else 0xF7, number, *payload, (number + sum(payload)) % 256])


START = command(0x55, with_header=True)
STOP = command(0x56)


class Reading(NamedTuple):
    """One packet: the sensor's time, then acceleration in g and turning rate in degrees a second.

    The sensor's factory axes (right, up, forward) are left-handed. These are right-handed: right, forward, up.
    """

    time_us: int
    values: tuple[float, ...]


class StreamParser:
    """Finds the packets in a stream that has no sync byte, whatever was lost from it or added to it."""

    def __init__(self, api: Api) -> None:
        self.lost = 0  # packets that the times show to be missing
        self._packet, self._echo = _PACKET[api], _STREAM_ECHO[api]
        self._buffer = b""
        self._newest_us: int | None = None
        self._doubtful: Reading | None = None

    def feed(self, data: bytes) -> list[Reading]:
        """The readings that these bytes complete, each once and in order."""
        buffer, start = self._buffer + data, 0
        readings: list[Reading] = []
        while start + self._packet.size <= len(buffer):
            reading = self._unpack(buffer, start)
            if reading is None:
                start += 1
            else:
                start += self._packet.size
                readings += self._in_order(reading)
        self._buffer = buffer[start:]
        return readings

    def _unpack(self, buffer: bytes, start: int) -> Reading | None:
        status, time_us, echo, checksum, length, *data = self._packet.unpack_from(buffer, start)
        end = start + self._packet.size
        if (status, echo, length) != (0, self._echo, _DATA_BYTES):
            return None
        if checksum != sum(buffer[end - _DATA_BYTES : end]) % 256:
            return None
        acc, gyr = data[:3], data[3:]
        if not (all(abs(g) <= _MAX_ACC_G for g in acc) and all(abs(rate) <= _MAX_GYR_RAD_S for rate in gyr)):
            return None
        # Swapping y and z mirrors the axes, and a mirror also reverses every turn.
        return Reading(time_us, (acc[0], acc[2], acc[1], *(-math.degrees(gyr[axis]) for axis in (0, 2, 1))))

    def _in_order(self, reading: Reading) -> list[Reading]:
        doubtful = self._doubtful
        if self._newest_us is not None and _step_us(reading.time_us, self._newest_us) <= _REPEAT_US:
            return []
        if doubtful is not None and 0 < _step_us(doubtful.time_us, reading.time_us) <= _AGREEING_STEP_US:
            return self._accept(doubtful, reading)
        if self._newest_us is not None and _step_us(self._newest_us, reading.time_us) <= _SURE_STEP_US:
            return self._accept(reading)
        self._doubtful = reading
        return []

    def _accept(self, *readings: Reading) -> list[Reading]:
        for reading in readings:
            if self._newest_us is not None and (step_us := _step_us(self._newest_us, reading.time_us)) <= _REPEAT_US:
                self.lost += max(0, round(step_us / INTERVAL_US) - 1)
            self._newest_us = reading.time_us
        self._doubtful = None
        return list(readings)


def _step_us(before_us: int, after_us: int) -> int:
    return (after_us - before_us) % CLOCK_WRAP_US
