"""Which way a sensor is turned, and how it sits on the limb.

A sensor may be strapped on any way round. Standing shows which of its directions is the limb's up, and walking shows
the axis that the limb swings about. No heading is used, so nodes need not agree on one.
"""

import math
from dataclasses import dataclass

from feedback.detect.imu import Reading
from feedback.detect.rotation import (
    UP,
    ZERO,
    Quaternion,
    Vector,
    cross,
    dot,
    inverse,
    levelling,
    plus,
    product,
    scaled,
    square_to,
    turn,
    unit,
)

STAND_S = 0.8  # this long without movement is standing
STILL_DPS = 15.0  # above the sway of a standing leg plus an untrimmed gyroscope's offset
STILL_G = 0.06
GRAVITY_SLACK_G = 0.2  # a still sensor that reads further than this from 1 g is faulty
BIAS_MEMORY = 10  # stands
SPARSE_S = 0.015  # over a longer interval the chip's own fusion has seen movement that we have not
HINGE_MEMORY_DEG2_S = 5e5  # squared turning rate times time: some ten brisk strides of a foot


class Stillness:
    """Notices a sensor at rest, and learns its gyroscope's offset there."""

    def __init__(self) -> None:
        self.bias_dps = ZERO
        self._stands = 0
        self.restart()

    def restart(self) -> None:
        self._count = 0
        self._since_s = 0.0
        self._first_g = self._acc_sum = self._gyr_sum = ZERO

    def stand(self, reading: Reading) -> Vector | None:
        """The sensor's up, each time that it has been still for another STAND_S."""
        if math.hypot(*reading.gyr_dps) > STILL_DPS:
            self._count = 0
            return None
        if not self._count or math.dist(reading.acc_g, self._first_g) > STILL_G:
            self.restart()
            self._since_s, self._first_g = reading.time_s, reading.acc_g
        self._count += 1
        self._acc_sum = plus(self._acc_sum, reading.acc_g)
        self._gyr_sum = plus(self._gyr_sum, reading.gyr_dps)
        if reading.time_s - self._since_s < STAND_S:
            return None
        count, self._count = self._count, 0
        if abs(math.hypot(*self._acc_sum) / count - 1) > GRAVITY_SLACK_G:
            return None
        self._stands = min(self._stands + 1, BIAS_MEMORY)
        self.bias_dps = plus(self.bias_dps, plus(scaled(self._gyr_sum, 1 / count), self.bias_dps, -1), 1 / self._stands)
        return unit(self._acc_sum)


def turned(orientation: Quaternion, before: Reading, now: Reading, bias_dps: Vector) -> Quaternion:
    """An orientation carried forward from one reading to the next."""
    interval_s = now.time_s - before.time_s
    if interval_s > SPARSE_S and before.quat and now.quat:
        return product(orientation, product(inverse(before.quat), now.quat))
    (ax, ay, az), (bx, by, bz), (ox, oy, oz) = before.gyr_dps, now.gyr_dps, bias_dps
    half = math.radians(interval_s) / 2
    return product(orientation, turn((ax + bx - 2 * ox) * half, (ay + by - 2 * oy) * half, (az + bz - 2 * oz) * half))


class Hinge:
    """The axis that a sensor mostly turns about: the first principal component of its turning rate."""

    def __init__(self) -> None:
        self._moments = (0.0,) * 6  # xx, yy, zz, xy, xz, yz

    def add(self, gyr_dps: Vector, interval_s: float) -> None:
        """Take a reading. Old movement is pushed out by new movement, not by time, so a rest forgets nothing."""
        x, y, z = gyr_dps
        keep = 1 / (1 + (x * x + y * y + z * z) * interval_s / HINGE_MEMORY_DEG2_S)
        xx, yy, zz, xy, xz, yz = self._moments
        self._moments = (
            keep * (xx + x * x * interval_s),
            keep * (yy + y * y * interval_s),
            keep * (zz + z * z * interval_s),
            keep * (xy + x * y * interval_s),
            keep * (xz + x * z * interval_s),
            keep * (yz + y * z * interval_s),
        )

    def axis(self, up: Vector, towards: Vector = UP) -> Vector:
        """The axis at right angles to `up`. It has two ends: this is the one nearer to `towards`."""
        a = square_to(up)
        b = cross(up, a)
        angle = math.atan2(2 * self._moment(a, b), self._moment(a, a) - self._moment(b, b)) / 2
        axis = plus(scaled(a, math.cos(angle)), b, math.sin(angle))
        return axis if dot(axis, towards) >= 0 else scaled(axis, -1)

    def _moment(self, a: Vector, b: Vector) -> float:
        xx, yy, zz, xy, xz, yz = self._moments
        return dot(a, (dot((xx, xy, xz), b), dot((xy, yy, yz), b), dot((xz, yz, zz), b)))


@dataclass(frozen=True, slots=True)
class Mounting:
    """A limb's directions when standing, in the axes of its sensor."""

    forward: Vector
    left: Vector
    up: Vector

    @classmethod
    def of(cls, left: Vector, up: Vector) -> "Mounting":
        return cls(cross(left, up), left, up)

    def pitch_deg(self, world_up: Vector) -> float:
        """The turn from standing as seen from the side. Positive: toes up, or a leg's lower end forward."""
        return math.degrees(math.atan2(dot(world_up, self.forward), dot(world_up, self.up)))

    def roll_deg(self, world_up: Vector) -> float:
        """The lean from standing as seen from behind. Positive: the top leans to the right."""
        return math.degrees(math.asin(max(-1.0, min(1.0, dot(world_up, self.left)))))


def first_orientation(reading: Reading) -> Quaternion:
    """The best guess from one reading alone."""
    return reading.quat or levelling(reading.acc_g)
