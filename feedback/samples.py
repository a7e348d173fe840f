"""Blocks of samples, and the names of body sites and channels that devices, files and detectors share.

A site is a part, with a side in front where that is known: `pelvis`, `left_shoe`, `thigh`.

| Part                     | Channels                                                              |
|--------------------------|-----------------------------------------------------------------------|
| pelvis                   | ACC or FREE_ACC; GYR if there is a gyroscope                          |
| foot, heel, shank, thigh | ACC and GYR; QUAT and CALIBRATION if the chip fuses its own           |
| shoe                     | CONTACT; EMG if it is fitted                                          |
| sole                     | PRESSURE                                                              |
| walker                   | LOADS                                                                 |
| wheel                    | WHEEL                                                                 |

Axes are the sensor's own and right-handed. Where a file names them forward, left and up, those are x, y and z.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")
OTHER: dict[Side, Side] = {"left": "right", "right": "left"}
G_MPS2 = 9.80665

ACC = ("acc_x_g", "acc_y_g", "acc_z_g")  # with gravity: +1 g upwards at rest
FREE_ACC = ("free_x_g", "free_y_g", "free_z_g")  # gravity already taken out
GYR = ("gyr_x_dps", "gyr_y_dps", "gyr_z_dps")
QUAT = ("quat_w", "quat_x", "quat_y", "quat_z")  # turns sensor axes into the world's, whose z is up
CALIBRATION = ("calibration",)  # the BNO055's calibration byte, as it is read
CONTACT = ("toe", "heel")  # any unit, rising with load
EMG = ("emg",)  # raw or envelope, any unit
PRESSURE = ("fsr_heel", "fsr_medial", "fsr_lateral", "fsr_toe")  # 12-bit ADC counts
LOADS = ("load_left", "load_right")  # signed HX711 counts
WHEEL = ("wheel_count",)  # running count of magnets passed


def side_of(site: str) -> Side | None:
    """The side that a site names, if any."""
    return next((side for side in SIDES if site.startswith(f"{side}_")), None)


def part_of(site: str) -> str:
    """A site without its side."""
    return site.removeprefix("left_").removeprefix("right_")


def site_for(part: str, side: Side | None) -> str:
    """The site of a part on one side. The pelvis and the walker's parts have no side."""
    return part if side is None or part in ("pelvis", "walker", "wheel") else f"{side}_{part}"


def with_side(site: str, side: Side) -> str:
    """The site as it is if it names a side, or else on this one."""
    return site_for(part_of(site), side_of(site) or side)


@dataclass(frozen=True, slots=True, eq=False)
class Samples:
    """Consecutive samples from one site: a row of `values` for each time, and a column for each channel."""

    site: str
    channels: tuple[str, ...]
    time_s: Array
    values: Array

    def __post_init__(self) -> None:
        if self.values.shape != (len(self.time_s), len(self.channels)):
            raise ValueError(
                f"values has shape {self.values.shape}, but there are {len(self.time_s)} times "
                f"and {len(self.channels)} channels."
            )

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, rows: slice | NDArray[np.bool_] | NDArray[np.intp]) -> Samples:
        return Samples(self.site, self.channels, self.time_s[rows], self.values[rows])

    def has(self, channels: Sequence[str]) -> bool:
        return all(name in self.channels for name in channels)

    def take(self, channels: Sequence[str]) -> Array:
        """The named channels' columns, in that order."""
        return self.values[:, [self.channels.index(name) for name in channels]]


def join(blocks: Sequence[Samples]) -> Samples:
    """Consecutive blocks of one site as one block."""
    return Samples(
        blocks[0].site,
        blocks[0].channels,
        np.concatenate([block.time_s for block in blocks]),
        np.concatenate([block.values for block in blocks]),
    )
