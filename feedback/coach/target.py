"""One leg's target: where it lies, whether a step meets it, and how it follows the hit rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from feedback.coach.cue import Direction, Outcome
from feedback.coach.profile import MAX_PERCENT, MIN_PERCENT, Goal
from feedback.detect.mode import Measure

NEAR_SHARE = 0.1  # of the target: the width of a near miss, and of a `hold` band that names none
SMALLEST_SIZE = 0.05  # of the scale: shares of a target near zero would mean nothing
NOTCH_PERCENT = 5.0
NOTCH_SHARE = 0.02  # of the scale: one notch of a target that is set as a value
ADAPT_STEPS = 20
HARDER_ABOVE, EASIER_BELOW = 0.8, 0.5  # hit rates


@dataclass(frozen=True, slots=True)
class Target:
    """A goal, in the measure's own unit."""

    direction: Direction
    value: float
    tolerance: float  # the half-width of a `hold` band; otherwise how far short a near miss may fall
    size: float  # what errors are shares of
    ladder: bool

    def error(self, value: float) -> float:
        return (value - self.value) / self.size

    def is_met(self, value: float) -> bool:
        return self._shortfall(value) <= 0

    def judge(self, value: float, recent: Sequence[float]) -> Outcome:
        """On a ladder, a step is near if it is one rung short, or off the bottom and no worse than recent steps."""
        if self.is_met(value):
            return "hit"
        if self.ladder:
            near = value > 0 and (value == self.value - 1 or not recent or value >= median(recent))
        else:
            near = self._shortfall(value) <= self.tolerance
        return "near" if near else "miss"

    def hit_rate_pct(self, values: Sequence[float]) -> float | None:
        """The hit rate that these steps would give."""
        return 100 * sum(map(self.is_met, values)) / len(values) if len(values) else None

    def _shortfall(self, value: float) -> float:
        if self.direction == "hold":
            return abs(value - self.value) - self.tolerance
        return self.value - value if self.direction == "increase" else value - self.value


def target_for(goal: Goal, measure: Measure, baseline: float | None) -> Target | None:
    """The target that a goal gives with this baseline median. None if it is off, or needs a baseline and has none."""
    if goal.direction == "off":
        return None
    if goal.value is not None:
        value = goal.value
    elif baseline is not None:
        value = baseline + (-1 if goal.direction == "decrease" else 1) * abs(baseline) * goal.level / 100
    else:
        return None
    size = max(abs(value), SMALLEST_SIZE * _span(measure))
    return Target(goal.direction, value, goal.tolerance or NEAR_SHARE * size, size, bool(measure.rungs))


def allowed_levels(goal: Goal, measure: Measure) -> tuple[float, float]:
    """How far a therapist can take the goal's value or percentage: beyond any walk, but a lost point is caught."""
    if measure.rungs:
        return 1, len(measure.rungs) - 1
    if goal.value is None:
        return MIN_PERCENT, -MIN_PERCENT if goal.direction == "decrease" else MAX_PERCENT
    low, high = measure.scale
    return low and low - 4 * _span(measure), high + 4 * _span(measure)  # a scale from zero has nothing below it


def moved(goal: Goal, measure: Measure, notches: int) -> Goal:
    """The goal with its target line moved up, or down for negative notches. Adaptive limits widen to hold it."""
    if goal.direction == "off":
        return goal
    lowered = goal.value is None and goal.direction == "decrease"
    level = goal.level + (-notches if lowered else notches) * notch(goal, measure)
    least, most = allowed_levels(goal, measure)
    level = min(max(level, min(least, goal.level)), max(most, goal.level))
    limits = goal.adaptive and (min(goal.adaptive[0], level), max(goal.adaptive[1], level))
    return _at(goal, level, limits)


def adapted(goal: Goal, measure: Measure, hit_rate: float) -> Goal:
    """The goal one notch harder or easier, within its limits, after `ADAPT_STEPS` steps at this hit rate (0 to 1)."""
    if goal.adaptive is None or EASIER_BELOW <= hit_rate <= HARDER_ABOVE:
        return goal
    harder = -1 if goal.value is not None and goal.direction == "decrease" else 1
    level = goal.level + (harder if hit_rate > HARDER_ABOVE else -harder) * notch(goal, measure)
    return _at(goal, min(max(level, goal.adaptive[0]), goal.adaptive[1]), goal.adaptive)


def _at(goal: Goal, level: float, limits: tuple[float, float] | None) -> Goal:
    field = "percent" if goal.value is None else "value"
    rounded = limits and (round(limits[0], 6), round(limits[1], 6))
    return goal.model_copy(update={field: float(round(level, 6)), "adaptive": rounded})


def notch(goal: Goal, measure: Measure) -> float:
    if goal.value is None:
        return NOTCH_PERCENT
    return 1.0 if measure.rungs else NOTCH_SHARE * _span(measure)


def _span(measure: Measure) -> float:
    return measure.scale[1] - measure.scale[0]
