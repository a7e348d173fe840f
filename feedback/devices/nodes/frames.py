"""Decodes the nodes' frames. No I/O. The board's side is firmware/node/frames.py."""

import struct
import zlib
from dataclasses import dataclass

import numpy as np

from feedback.samples import ACC, CALIBRATION, CONTACT, EMG, G_MPS2, GYR, LOADS, PRESSURE, QUAT, WHEEL, Array

VERSION = 1
PERIOD_S = 0.00999
WRAP_S = 2**32 / 1e6
_HEADER = struct.Struct("<BBI")  # version and kind, sequence number, microseconds
_CHECK_BYTES = 2
_STATUS = struct.Struct("<BBBH")  # sensor, battery, sensor is silent, run; the site follows as text
_STATUS_KIND = 0
_FIRST_PIECE, _NEXT_PIECE, _LAST_PIECE = (VERSION << 4 | kind for kind in (13, 14, 15))
_MAX_FRAME_BYTES = 512


@dataclass(frozen=True, slots=True)
class Sensor:
    """What a node can carry, and how its samples are laid out."""

    name: str  # as the firmware's settings have it
    title: str
    parts: tuple[str, ...]  # where it can be worn
    channels: tuple[str, ...]
    layout: str  # of one sample, for `struct`
    counts_per_unit: tuple[float, ...] = (1.0,)


SENSORS = {
    1: Sensor("shoe", "Shoe", ("shoe",), CONTACT + EMG, "<3H"),
    2: Sensor("shoe-no-emg", "Shoe", ("shoe",), CONTACT, "<2H"),
    3: Sensor(
        "imu",
        "Motion sensor",
        ("pelvis", "thigh", "shank", "heel", "foot"),
        ACC + GYR + QUAT + CALIBRATION,
        "<10hB",
        (100 * G_MPS2,) * 3 + (16.0,) * 3 + (16384.0,) * 4 + (1.0,),
    ),
    4: Sensor("walker", "Arm rests", ("walker",), LOADS, "<2i"),
    5: Sensor("wheel", "Wheel", ("wheel",), WHEEL, "<I"),
    6: Sensor("sole", "Sole", ("sole",), PRESSURE, "<4H"),
}


@dataclass(frozen=True, slots=True, eq=False)
class SampleFrame:
    sensor: Sensor
    sequence: int  # counts sample frames, modulo 256
    device_s: Array
    values: Array


@dataclass(frozen=True, slots=True)
class StatusFrame:
    sensor: Sensor
    battery_pct: float | None
    sensor_silent: bool
    run: int  # new each time that the node starts to send samples
    site: str  # as written to the board with its firmware; often empty


@dataclass(frozen=True, slots=True)
class ForeignFrame:
    """A sound frame from a version of the firmware that we cannot read."""


Frame = SampleFrame | StatusFrame | ForeignFrame


def decode(data: bytes) -> Frame | None:
    """One whole frame, or None if the bytes are none."""
    if not _HEADER.size + _CHECK_BYTES < len(data) <= _MAX_FRAME_BYTES:
        return None
    if zlib.crc32(data[:-_CHECK_BYTES]) & 0xFFFF != int.from_bytes(data[-_CHECK_BYTES:], "little"):
        return None
    first, sequence, time_us = _HEADER.unpack_from(data)
    version, kind, body = first >> 4, first & 0x0F, data[_HEADER.size : -_CHECK_BYTES]
    if version != VERSION:
        return ForeignFrame()
    if kind == _STATUS_KIND:
        return _decode_status(body)
    sensor = SENSORS.get(kind)
    if sensor is None or len(body) % struct.calcsize(sensor.layout):
        return None
    values = np.array(list(struct.iter_unpack(sensor.layout, body))) / sensor.counts_per_unit
    return SampleFrame(sensor, sequence, (time_us / 1e6 + PERIOD_S * np.arange(len(values))) % WRAP_S, values)


def _decode_status(body: bytes) -> Frame | None:
    if len(body) < _STATUS.size:
        return None
    code, battery, silent, run = _STATUS.unpack_from(body)
    if code not in SENSORS:
        return ForeignFrame()
    site = body[_STATUS.size :].decode("ascii", "replace")
    return StatusFrame(SENSORS[code], float(battery) if battery <= 100 else None, bool(silent), run, site)


class Unpacker:
    """Turns one node's packets into frames, joining those that were cut to fit a small Bluetooth MTU."""

    def __init__(self) -> None:
        self._pieces = b""

    def feed(self, packet: bytes) -> Frame | None:
        """The frame that this packet completes, if any. With a piece lost or doubled, the frame fails its check."""
        kind = packet[0] if packet else None
        if kind == _FIRST_PIECE:
            self._pieces = packet[1:]
        elif kind == _NEXT_PIECE:
            self._pieces = (self._pieces + packet[1:])[: _MAX_FRAME_BYTES + 1]
        elif kind == _LAST_PIECE:
            whole, self._pieces = self._pieces + packet[1:], b""
            return decode(whole)
        else:
            return decode(packet)
        return None
