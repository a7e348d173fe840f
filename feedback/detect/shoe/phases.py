"""Follows one foot through standing, swing and stance.

    standing ──(the load drops and stays down)──► swing ──(a sensor rises)──► stance
        ▲                                         │  ▲                          │
        ├───────────(loaded too slowly)───────────┘  └──(the load stays down)───┤
        └──────────────────────────(loaded for too long)────────────────────────┘

A step needs a swing before it, so rocking between heel and toes is never one.
"""

import math
from collections import deque
from itertools import pairwise, takewhile
from statistics import median
from typing import Literal

from feedback.detect.shoe.landing import find_landing
from feedback.detect.shoe.levels import LEAST_RISE, Levels
from feedback.detect.shoe.stance import HEEL, TOE, Row, Stance

HISTORY_S = 2.5
LIFT_SHARE = 0.3  # of a stance's peak: under this the foot may be off the floor
OFF_SHARE = 0.1  # of a stance's peak: where lift-off is timed
RELOAD_SHARE = 0.6  # of a stance's peak: above this the dip was a dropout or a stumble, and the stance goes on
SETTLE_S = 0.13  # shorter than any swing, longer than the jolt of the foot in the shoe at toe-off
ROLL_S = 0.22  # the arch may carry the load for this long between heel and toes
RISE_S = 0.3  # a landing rises within this time
EARLY_SHARE = 0.6  # of the usual swing: a rise before then is suspect
LONGEST_STANCE_S = 3.0
LONGEST_SWING_S = 2.0
REST_S = 8.0  # after so long with no load, the shoe or its sensors may have been changed
PRESSED_SHARE = 0.7  # of a full load: a sensor that reads more is not in the air
FALL_S = 0.35  # a foot unloads within this time; swaying is slower
LOOK_EVERY_S = 0.03
CLEAR_LIFT = 0.35  # a lift that leaves less of the load than this needs no further proof
PROOF_STANCES = 2


class Phases:
    """Takes one sample at a time. `stance` is the stance under way, if there is one."""

    def __init__(self) -> None:
        self.levels = Levels()
        self.phase: Literal["standing", "swing", "stance"] = "standing"
        self.stance: Stance | None = None
        self.floor: tuple[float, float] | None = None  # what toe and heel read in the last swing
        self.doubt = 0  # walking stances still to be seen before landings are believed
        self._rows: deque[Row] = deque()
        self._swings_s: deque[float] = deque(maxlen=5)
        self._dip_s: float | None = None
        self._off_s = 0.0
        self._early_until_s = 0.0
        self._lowest = [0.0, 0.0]
        self._rested = False
        self._look_s = -math.inf

    def push(self, time_s: float, toe: float, heel: float) -> None:
        rows = self._rows
        rows.append((time_s, toe, heel))
        while time_s - rows[0][0] > HISTORY_S:
            rows.popleft()
        if self.stance is not None:
            self._in_stance(self.stance, time_s, toe, heel)
        elif self.phase == "swing":
            self._in_swing(time_s, toe, heel)
        elif time_s >= self._look_s:
            self._look_s = time_s + LOOK_EVERY_S
            self._standing(time_s)

    def restart(self) -> None:
        """The signal broke: keep the levels, and wait for a new lift."""
        self._rows.clear()
        self._stand()

    def _stand(self) -> None:
        self.phase, self.stance, self._dip_s, self._look_s = "standing", None, None, -math.inf

    def _since(self, start_s: float) -> list[Row]:
        return list(takewhile(lambda row: row[0] >= start_s, reversed(self._rows)))[::-1]

    def _standing(self, now_s: float) -> None:
        """Look for a quick drop to a level that holds, with no help from a landing before it."""
        rows = self._since(now_s - SETTLE_S - FALL_S)
        totals = [toe + heel for _, toe, heel in rows]
        settled = sum(row[0] >= now_s - SETTLE_S for row in rows)
        if settled < 3 or len(rows) - settled < 2:
            return
        high, low = sorted(totals[:-settled])[-2], max(totals[-settled:])
        drop = high - low
        if drop <= max(LIFT_SHARE * self.levels.span, 0.1 * abs(high), 3 * (low - min(totals[-settled:]))):
            return
        if drop < 8 * median(abs(b - a) for a, b in pairwise(totals[-settled:])):
            return
        _, toes, heels = zip(*self._rows, strict=True)
        lowest = min(toe + heel for _, toe, heel in self._rows)
        span = max(sorted(values)[-2] - median(values[-settled:]) for values in (toes, heels))
        if low - lowest > LIFT_SHARE * (high - lowest) or self._pressed(toes, heels, max(span, self.levels.span)):
            return
        empty = min(sum(self.floor) if self.floor else 0.0, lowest)
        if low - empty > CLEAR_LIFT * (high - empty):
            self.doubt = PROOF_STANCES
        self.levels.learn_span(max(span, drop / 2))
        self._lift(now_s - SETTLE_S)
        self._early_until_s = now_s

    def _pressed(self, toes: tuple[float, ...], heels: tuple[float, ...], span: float) -> bool:
        """Whether one sensor still bears weight, as on tiptoe, or is stuck at the top of its range."""
        for own, other, floor in zip((toes, heels), (heels, toes), self.floor or (math.inf, math.inf), strict=True):
            unmoved = max(own) - min(own) < LIFT_SHARE * span
            empty = min(floor, min(other) if unmoved and floor == math.inf else min(own))
            if own[-1] - empty > PRESSED_SHARE * span:
                return True
        return False

    def _lift(self, off_s: float) -> None:
        self.phase, self.stance, self._dip_s, self._rested = "swing", None, None, False
        self._off_s = off_s
        self._early_until_s = off_s + EARLY_SHARE * (median(self._swings_s) if self._swings_s else 0.0)
        self._lowest = list(self._rows[-1][1:])

    def _in_swing(self, now_s: float, toe: float, heel: float) -> None:
        lowest, levels = self._lowest, self.levels
        lowest[:] = min(lowest[0], toe), min(lowest[1], heel)
        if now_s - self._off_s > REST_S and not self._rested:
            self._rested, self.doubt = True, 1
            levels.shrink(0.25)
        highest = max(toe - lowest[0], heel - lowest[1])
        if highest < LEAST_RISE * levels.span:
            return
        rows = self._since(max(now_s - RISE_S, self._off_s + SETTLE_S / 2))
        landing = find_landing(rows, levels, early=now_s < self._early_until_s)
        if landing is None:
            if min(max(row[TOE] - lowest[0], row[HEEL] - lowest[1]) for row in rows) > PRESSED_SHARE * levels.span:
                self._stand()
            return
        swing_s = landing.contact_s - self._off_s
        walking = swing_s <= LONGEST_SWING_S
        if walking:
            self._swings_s.append(swing_s)
            levels.learn_swing(
                [row for row in self._since(self._off_s + SETTLE_S) if row[0] < landing.contact_s - 0.03]
            )
        self.floor = landing.toe_base, landing.heel_base
        self.phase = "stance"
        self.stance = Stance(
            landing.contact_s, landing.strike, swing_s if walking else None, levels.span, *self.floor, not self.doubt
        )
        self.stance.heel_down = landing.strike != "forefoot"
        for row in self._since(landing.contact_s):
            self.stance.add(*row)

    def _in_stance(self, stance: Stance, now_s: float, toe: float, heel: float) -> None:
        if self._dip_s is None:
            if stance.add(now_s, toe, heel) < LIFT_SHARE * stance.total_peak:
                self._dip_s = now_s
            elif now_s - stance.contact_s > LONGEST_STANCE_S:
                self._stand()
            return
        waited_s = now_s - self._dip_s
        if waited_s < SETTLE_S:
            return
        toe_load, heel_load = toe - stance.toe_base, heel - stance.heel_base
        rolling = stance.heel_only and self._dip_s - stance.contact_s < 0.4
        if toe_load + heel_load > RELOAD_SHARE * stance.total_peak or (rolling and toe_load > 0.05 * stance.span):
            for row in self._since(self._dip_s)[1:]:
                stance.add(*row)
            self._dip_s = None
        elif not rolling or waited_s >= ROLL_S:
            self._end(stance, self._dip_s)

    def _end(self, stance: Stance, dip_s: float) -> None:
        totals = [(time_s, toe + heel) for time_s, toe, heel in self._since(dip_s)]
        level = max(min(total for _, total in totals), stance.toe_base + stance.heel_base)
        stance.off_s = next(time_s for time_s, total in totals if total <= level + OFF_SHARE * stance.total_peak)
        if dip_s - stance.contact_s >= SETTLE_S:
            self.levels.learn_stance(stance)
            before_fall = max(toe + heel for time_s, toe, heel in stance.loads if time_s >= dip_s - 0.25)
            if self.doubt and before_fall >= 0.75 * stance.total_peak:
                self.doubt -= 1
        self._lift(dip_s)
