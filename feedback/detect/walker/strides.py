"""Cuts each arm's load into strides, from samples and landings that are already in time order."""

import math
from collections import deque
from dataclasses import replace

from feedback.detect.base import Settings
from feedback.detect.calibration import KG_PER_LB
from feedback.detect.step import Step, Value
from feedback.detect.walker.arm_rest import ArmRest
from feedback.detect.walker.wheel import STOPPED_S, Wheel
from feedback.samples import OTHER, SIDES, Side

SHORTEST_S = 0.7  # of a stride
LONGEST_S = 4.0
STEADY_S = 2.5  # an arm whose load shows no rhythm, such as one that has let go, is judged this often
BALANCE_KG = 1.0  # with less on both rests together, balance means nothing
LOAD_MEASURES = ("load_pct", "peak_load_pct", "load_kg", "load_lb", "balance_pct")


class Strides:
    """Gives each arm one step a stride, and only while the wheel turns. `timed_by` says what ended the stride.

    That is the landing of the foot on that side where it has a sensor, else the peak of the arm's own load,
    else the clock.
    """

    def __init__(self, settings: Settings) -> None:
        self.body_kg = float(settings["body_weight_kg"])
        self.wheel = Wheel(math.pi * float(settings["wheel_diameter_cm"]) / 100, float(settings["magnets"]))
        self.rests = {
            side: ArmRest(side, float(settings[f"{side}_kg_per_count"]), float(settings[f"{side}_zero_counts"]))
            for side in SIDES
        }
        self._loads: deque[tuple[float, dict[Side, float]]] = deque()  # unbroken, and all believed
        self._began_s: dict[Side, float] = dict.fromkeys(SIDES, math.inf)
        self._landed_s: dict[Side | None, float] = {}
        self._open: dict[Side | None, Step] = {}

    def restart(self) -> None:
        self._loads.clear()
        self._landed_s.clear()
        self._began_s = dict.fromkeys(SIDES, math.inf)
        for rest in self.rests.values():
            rest.restart()

    def add_loads(self, time_s: float, counts: list[float]) -> list[Step]:
        for side, count in zip(SIDES, counts, strict=True):
            self.rests[side].push(time_s, count, self.body_kg, self.rests[OTHER[side]].changed_s)
        loads = {side: rest.kg for side, rest in self.rests.items() if rest.kg is not None}
        if len(loads) < len(SIDES) or not self.body_kg:
            self._loads.clear()
            self._began_s = dict.fromkeys(SIDES, math.inf)
            return []
        self._loads.append((time_s, loads))
        while time_s - self._loads[0][0] > LONGEST_S:
            self._loads.popleft()
        return [step for side in SIDES if (step := self._arm_stride(side, time_s))]

    def add_foot(self, step: Step) -> Step:
        """A version of a foot's step, with the same side's arm load and the stride's length by the wheel."""
        side, earlier = step.leg, self._open.pop(step.leg, None)
        if earlier is not None and earlier.key == step.key:
            step = replace(step, measures={**earlier.measures, **step.measures})
        else:
            landed_s, self._landed_s[side] = self._landed_s.get(side, -math.inf), step.contact_s
            walking = step.contact_s - landed_s <= LONGEST_S
            measures = self._measures(side, step.reported_s, "foot")
            measures["wheel_stride_m"] = self.wheel.travel_m(landed_s, step.contact_s) if walking else None
            step = replace(step, measures={**step.measures, **measures})
        if not step.final:
            self._open[side] = step
        return step

    def _arm_stride(self, side: Side, now_s: float) -> Step | None:
        if self.wheel.heard and now_s - self.wheel.moved_s > STOPPED_S:
            self._began_s[side] = math.inf
            return None
        began_s = self._began_s[side] = min(self._began_s[side], now_s)
        if now_s - self._landed_s.get(side, -math.inf) <= LONGEST_S:
            return None
        # The wheel must still be turning late in the stride, or the person has stopped to lean.
        rolling = self.wheel.moved_s > (began_s + now_s) / 2
        if self.rests[side].pushed and now_s - began_s >= SHORTEST_S and (rolling or not self.wheel.heard):
            return Step(now_s, now_s, None, side, self._measures(side, now_s, "load"))
        if rolling and now_s - began_s >= STEADY_S:
            return Step(now_s, now_s, None, side, self._measures(side, now_s, "clock"))
        return None

    def _measures(self, side: Side | None, now_s: float, timed_by: str) -> dict[str, Value]:
        """Close the side's stride."""
        heard = self.wheel.heard
        measures: dict[str, Value] = dict.fromkeys(LOAD_MEASURES)
        measures["speed_mps"] = self.wheel.speed_mps(now_s) if heard else None
        measures["distance_m"] = self.wheel.distance_m if heard else None
        measures["timed_by"] = timed_by
        if side is None:
            return measures
        began_s, self._began_s[side] = min(self._began_s[side], now_s - SHORTEST_S), now_s
        rows = [(time_s, loads) for time_s, loads in self._loads if time_s > began_s]
        if not rows or rows[-1][0] - rows[0][0] < SHORTEST_S / 2:
            return measures
        own, other = (max(sum(loads[arm] for _, loads in rows) / len(rows), 0.0) for arm in (side, OTHER[side]))
        return measures | {
            "load_pct": 100 * own / self.body_kg,
            "peak_load_pct": 100 * max(0.0, *(loads[side] for _, loads in rows)) / self.body_kg,
            "load_kg": own,
            "load_lb": own / KG_PER_LB,
            "balance_pct": 100 * own / (own + other) if own + other >= BALANCE_KG else None,
        }
