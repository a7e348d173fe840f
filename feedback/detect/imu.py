"""An IMU's samples one at a time, and what can be wrong with its node."""

import math
from typing import NamedTuple

from feedback.detect.rotation import Quaternion, Vector
from feedback.samples import ACC, CALIBRATION, GYR, QUAT, Samples

LIMIT = 4000.0  # beyond any sensor's range in g or degrees a second; garbage is cut here so that sums stay finite
QUAT_NORM_SLACK = 0.1  # a quaternion further than this from unit length was misread
# The BNO055 rates each part from 0 to 3. Fusion without the compass leaves the system's and the compass's at 0.
GYROSCOPE_RATING, ACCELEROMETER_RATING = 2, 1
NO_MOTION = "sends no acceleration and rotation. Use an IMU with a gyroscope there."
GYROSCOPE_RAW = "is not calibrated. Keep it quite still for a few seconds."
ACCELEROMETER_RAW = "is not calibrated. Rest it on each of its six sides for a few seconds."


class Reading(NamedTuple):
    time_s: float
    acc_g: Vector
    gyr_dps: Vector
    quat: Quaternion | None  # the chip's own fusion
    fault: str  # why the reading cannot be used, as the end of a sentence; empty if it can


def readings(samples: Samples) -> list[Reading]:
    """The rows of a block from an IMU."""
    times = samples.time_s.tolist()
    if not samples.has(ACC + GYR):
        return [Reading(time_s, (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), None, NO_MOTION) for time_s in times]
    ax, ay, az, gx, gy, gz = map(samples.channels.index, ACC + GYR)
    quat = [samples.channels.index(name) for name in QUAT] if samples.has(QUAT) else None
    rating = samples.channels.index(CALIBRATION[0]) if samples.has(CALIBRATION) else None
    return [
        Reading(
            time_s,
            (row[ax], row[ay], row[az]),
            (row[gx], row[gy], row[gz]),
            _unit_quaternion(*(row[column] for column in quat)) if quat else None,
            "" if rating is None else _calibration_fault(int(row[rating])),
        )
        for time_s, row in zip(times, samples.values.clip(-LIMIT, LIMIT).tolist(), strict=True)
    ]


def about(site: str, fault: str) -> str:
    """A sentence for the screen that names a node and its fault."""
    return f"The {site.replace('_', ' ')} sensor {fault}"


def _unit_quaternion(w: float, x: float, y: float, z: float) -> Quaternion | None:
    size = math.hypot(w, x, y, z)
    return (w / size, x / size, y / size, z / size) if abs(size - 1) < QUAT_NORM_SLACK else None


def _calibration_fault(byte: int) -> str:
    if byte >> 4 & 3 < GYROSCOPE_RATING:
        return GYROSCOPE_RAW
    return ACCELEROMETER_RAW if byte >> 2 & 3 < ACCELEROMETER_RATING else ""
