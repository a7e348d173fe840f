"""Works out which way is forward. Taking it for backward would swap the legs, so doubt gives no side."""

import math
from collections.abc import Mapping
from typing import Literal

import numpy as np

from feedback.detect.base import Status
from feedback.detect.pelvis.gravity import unit
from feedback.samples import Array

AUTO = "auto"
AXES: dict[str, Array] = {
    f"{sign}{name}": float(f"{sign}1") * np.eye(3)[number] for number, name in enumerate("xyz") for sign in "+-"
}
# By name: the sensor's axes that point forward and up.
MOUNTINGS = {f"{ahead} forward, {up} up": (ahead, up) for ahead in AXES for up in AXES if ahead[1] != up[1]}

# A candidate's score is the network's log odds that it is right, summed over steps, of which older ones count less.
KEPT_PER_STEP = 0.5
LEAD_TO_CHOOSE = 4.5  # for one step at a time
LEAD_TO_KEEP = 10.0
LEAD_TO_OVERTURN = 16.0
LIKELY_ODDS = 2.5  # added at each step for the mounting that a file suggests, or that held before a break
DOUBTFUL_ODDS = -2.0  # a step that fits the chosen mounting worse than this gets no side
REASSURING_ODDS = 1.0  # nor do later ones, or those after a stop, until one fits better than this
SETTLED_SCORE = 3.0  # above this, the other candidates need not be tried
PATIENCE_STEPS = 12  # without a side, before help is asked for
SAME_WAY = math.cos(math.radians(50))  # a steeply tilted sensor has two axes that both point forward
MOVED = math.cos(math.radians(45))  # when up shifts by more, the sensor was put on anew

LEAN_REQUEST = "Stand still, lean well forward for two seconds, then straighten up."


class MountingFinder:
    """Chooses among candidates: the six axes as forward where gravity shows up, and else all 24 mountings."""

    def __init__(self, given: str, likely: str, *, has_gravity: bool) -> None:
        self.has_gravity = has_gravity
        self.candidates = list(AXES if has_gravity else MOUNTINGS)
        self.chosen = self._candidate(given)
        self.upright: Array | None = None  # up in the sensor's axes, on average while walking
        self._by: Literal["walk", "setting", "lean"] = "setting" if self.chosen else "walk"
        self._likely = self._candidate(likely)
        self._scores: dict[str, float] = {}
        self._unsure_steps = 0
        self._disputed_by: str | None = None  # what the walk shows, against a setting or a lean
        self._overruled: str | None = None  # what the walk showed when a lean said otherwise
        self._kept = self.chosen  # the last firm choice
        self._changed = False

    @property
    def wants_lean(self) -> bool:
        return self.has_gravity and (self._disputed_by is not None or self._unsure_steps >= PATIENCE_STEPS)

    def worth_trying(self) -> list[str]:
        if self.chosen is None or self.chosen != self._kept or self._disputed_by:
            return self.candidates
        return [self.chosen] if self._scores.get(self.chosen, 0) > SETTLED_SCORE else self.candidates

    def interrupt(self) -> None:
        """The signal broke, and the sensor may have been turned meanwhile."""
        self._scores = {}
        if self._by == "walk" and self.chosen:
            self._likely, self.chosen = self.chosen, None

    def weigh_step(self, odds: Mapping[str, float], up: Array, *, from_standing: bool) -> bool:
        """Take in how well one step fits each candidate that was tried. True if the chosen one holds for this step."""
        self._follow(up)
        self._scores = {
            name: KEPT_PER_STEP * self._scores.get(name, 0) + value + LIKELY_ODDS * (name == self._likely)
            for name, value in odds.items()
        }
        best, lead = self._leader()
        differs = self.chosen is not None and not self._same_way(best, self.chosen)
        overturns = differs and lead >= LEAD_TO_OVERTURN
        if self._by == "walk":
            if self.chosen is None or self.chosen != self._kept or overturns:
                self.chosen, differs = (best if lead >= LEAD_TO_CHOOSE and odds[best] > 0 else None), False
                if self.chosen and lead >= LEAD_TO_KEEP:
                    self._keep(best)
        elif len(odds) > 1:  # until the walk has borne it out, a setting or a lean is taken on trust
            if overturns and best != self._overruled:
                self._disputed_by = best
            elif not differs:
                self._disputed_by = None
            self._unsure_steps = 0
            return True
        needed = REASSURING_ODDS if from_standing or self._unsure_steps else DOUBTFUL_ODDS
        holds = self.chosen is not None and not differs and odds.get(self.chosen, -math.inf) > needed
        self._unsure_steps = 0 if holds else self._unsure_steps + 1
        return holds

    def take_lean(self, forward: Array) -> None:
        """The person leant this way when asked to, which outranks the walk and the setting."""
        self._overruled = self._leader()[0] if self._scores else None
        self._keep(max(self._level_candidates(), key=lambda name: float(self._heading(name) @ forward)))
        self._by, self._disputed_by, self._unsure_steps = "lean", None, 0

    def status(self) -> Status:
        cure = LEAN_REQUEST if self.has_gravity else "Say which axes point forward and up in the mounting setting."
        if self._disputed_by and self.chosen:
            shown, taken = self._words(self._disputed_by), self._words(self.chosen)
            return Status("blocked", f"The walk shows {shown}, not {taken}, so the legs may be swapped. {cure}")
        if self._unsure_steps >= PATIENCE_STEPS:
            return Status("blocked", f"The walk does not show which way the sensor faces. {cure}")
        if self.chosen is None:
            return Status("learning", "The first steps will show how the sensor is worn.")
        source = {"walk": "found from the walk", "setting": "as set", "lean": "found from the lean"}[self._by]
        opening = "The sensor has turned: it is now worn" if self._changed else "The sensor is worn"
        return Status("ready", f"{opening} with {self._words(self.chosen)} ({source}).")

    def _candidate(self, mounting: str) -> str | None:
        return None if mounting == AUTO else MOUNTINGS[mounting][0] if self.has_gravity else mounting

    def _keep(self, name: str) -> None:
        self._changed |= self._kept is not None and not self._same_way(name, self._kept)
        self.chosen, self._kept, self._likely = name, name, None

    def _follow(self, up: Array) -> None:
        if not self.has_gravity:
            return
        if self.upright is None:
            self.upright = up
        elif self.upright @ up < MOVED:
            self.upright, self._scores, self._likely, self._overruled = up, {}, None, None
            if self._by != "setting":
                self._by, self.chosen, self._disputed_by = "walk", None, None
        else:
            blend = 0.85 * self.upright + 0.15 * up
            self.upright = blend / math.hypot(*blend.tolist())

    def _level_candidates(self) -> list[str]:
        """All but those along the most upright axis."""
        return [name for name in self.candidates if self.upright is None or name[1] != self._up_axis()[1]]

    def _leader(self) -> tuple[str, float]:
        """The best candidate, and its lead over the best one that points another way."""
        if len(self._scores) == 1:
            return next(iter(self._scores)), 0.0
        best, *others = sorted(self._level_candidates(), key=lambda name: -self._scores[name])
        return best, self._scores[best] - next(self._scores[name] for name in others if not self._same_way(name, best))

    def _same_way(self, one: str, other: str) -> bool:
        if one == other or self.upright is None:
            return one == other
        return bool(self._heading(one) @ self._heading(other) > SAME_WAY)

    def _heading(self, name: str) -> Array:
        assert self.upright is not None
        return unit(AXES[name] - self.upright * (self.upright @ AXES[name]))

    def _up_axis(self, forward: str = "  ") -> str:
        assert self.upright is not None
        heights = {name: self.upright @ axis for name, axis in AXES.items() if name[1] != forward[1]}
        return max(heights, key=lambda name: heights[name])

    def _words(self, name: str) -> str:
        if not self.has_gravity:
            return name
        return f"{name} forward" if self.upright is None else f"{name} forward, {self._up_axis(name)} up"
