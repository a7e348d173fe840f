"""An adult who leans on a walker, more with the arm opposite the weak leg, and learns from cues to lean less.

`sim:foot` also has an IMU on the affected foot.
"""

import math

import numpy as np

from feedback.coach.cue import Cue
from feedback.samples import LOADS, OTHER, SIDES, WHEEL, Array, Samples, Side
from feedback.simulate.leg import Stride
from feedback.simulate.leg_wearer import FIRST_STAND_S, LegWearer, check_variant
from feedback.simulate.wearer import Wearer

BODY_KG = 70.0
STRIDE_S, STRIDE_M = 1.5, 0.8
WHEEL_DIAMETER_CM, MAGNETS, WHEEL_HZ = 65.9, 18, 50
KG_PER_COUNT = {"left": 4.6e-5, "right": -3.6e-5}  # the right cell is mounted the other way up
ZERO_COUNTS = {"left": 84_000.0, "right": -131_000.0}
NOISE_COUNTS = 600
SPIKE_CHANCE = 0.002
SWAY = 0.35  # of an arm's mean load, once a stride
LESSON = 0.012  # the share of its load that an arm gives up or takes on after a missed target
FORGETTING_S = 600.0
TICK_S = 0.1  # the person changes this often, however the samples are asked for


class WalkerUser(Wearer):
    def __init__(self, side: Side, seed: int = 0, *, with_foot: bool = False, rate_hz: int = 10) -> None:
        super().__init__()
        self.settings = {
            "body_weight_kg": BODY_KG,
            "wheel_diameter_cm": WHEEL_DIAMETER_CM,
            "magnets": MAGNETS,
            **{f"{arm}_kg_per_count": KG_PER_COUNT[arm] for arm in SIDES},
            **{f"{arm}_zero_counts": ZERO_COUNTS[arm] for arm in SIDES},
        }
        self._habit = {side: 0.15, OTHER[side]: 0.22}
        self.lean = dict(self._habit)  # each arm's mean share of body weight
        self.distance_m = 0.0
        self._rate_hz = rate_hz
        self._random = np.random.default_rng(seed)
        self._foot = LegWearer({side: _stride}, ("foot",), seed) if with_foot else None
        self._time_s, self._ticks, self._pace = 0.0, 0, 0.0
        self._luck = np.zeros(len(SIDES))

    def advance(self, seconds: float) -> list[Samples]:
        self._time_s += seconds
        ticks = [self._tick() for _ in range(math.floor(self._time_s / TICK_S + 1e-6) - self._ticks)]
        blocks = []
        if self._foot:
            self._foot.resting = self.resting
            blocks += self._foot.advance(seconds)
        if ticks:
            loads, counts = (np.concatenate(rows) for rows in zip(*ticks, strict=True))
            blocks.append(Samples("wheel", WHEEL, counts[:, 0], counts[:, 1:]))
            blocks.append(Samples("walker", LOADS, loads[:, 0], loads[:, 1:]))
        return blocks

    def hear(self, cue: Cue) -> None:
        if cue.outcome != "hit":
            lean = self.lean[cue.leg] * (1 + math.copysign(LESSON, cue.target - cue.value))
            self.lean[cue.leg] = min(max(lean, 0.4 * self._habit[cue.leg]), 1.5 * self._habit[cue.leg])

    def _tick(self) -> tuple[Array, Array]:
        """Rows of time and counts, for the arm rests and for the wheel."""
        start_s, random = self._ticks * TICK_S, self._random
        self._ticks += 1
        self._pace += 0.25 * ((start_s >= FIRST_STAND_S and not self.resting) - self._pace)
        self._luck += 0.1 * (random.normal(0, 0.35, len(SIDES)) - self._luck)

        time_s = start_s + np.arange(round(TICK_S * self._rate_hz)) / self._rate_hz
        loads = [time_s]
        for index, arm in enumerate(SIDES):
            self.lean[arm] += (self._habit[arm] - self.lean[arm]) * TICK_S / FORGETTING_S
            sway = SWAY * self._pace * np.sin(2 * np.pi * time_s / STRIDE_S + np.pi * index)
            kg = BODY_KG * self.lean[arm] * (1 + self._luck[index] + sway)
            counts = np.round(ZERO_COUNTS[arm] + kg / KG_PER_COUNT[arm] + random.normal(0, NOISE_COUNTS, len(kg)))
            loads.append(np.where(random.random(len(kg)) < SPIKE_CHANCE, 0x7FFFFF, counts))

        since_s = np.arange(round(TICK_S * WHEEL_HZ)) / WHEEL_HZ
        speed_mps = self._pace * STRIDE_M / STRIDE_S
        passed = (self.distance_m + speed_mps * since_s) // (math.pi * WHEEL_DIAMETER_CM / 100 / MAGNETS)
        self.distance_m += speed_mps * TICK_S
        return np.column_stack(loads), np.column_stack([start_s + since_s, passed])


def _stride(effort: float, luck: float) -> Stride:
    return Stride(duration_s=STRIDE_S, length_m=STRIDE_M, strike_deg=12 + 1.5 * luck, toe_off_deg=45 + luck)


def wearer(variant: str, side: Side, seed: int = 0) -> WalkerUser:
    check_variant(variant, ("foot",))
    return WalkerUser(side, seed, with_foot=variant == "foot")
