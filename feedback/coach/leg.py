"""What the coach remembers of one leg."""

from collections import deque
from dataclasses import dataclass
from statistics import fmean, median, median_low

from feedback.coach.cue import Cue
from feedback.coach.profile import Goal
from feedback.coach.target import ADAPT_STEPS, Target, adapted, target_for
from feedback.detect.mode import Measure

BAR_STEPS = 3
RECENT_STEPS = 5
BAR_LIFE_S = 6.0  # longer than the slowest stride: after that the person has stopped, and a bar never freezes
MAX_BASELINE_STEPS = 2000
WEAKENED_SHARE = 0.85  # of baseline; healthy peaks vary by about 12% from step to step, a median of five by half that


@dataclass(frozen=True, slots=True)
class LegView:
    """One leg, for the screen."""

    bar: float | None  # the mean of the last three steps, or their middle rung; None with nothing fresh to show
    previous: float | None  # the bar before the last step
    goal: Goal
    target: Target | None
    baseline: float | None  # the median, once there are enough steps
    baseline_values: tuple[float, ...]
    hit_rate_pct: float | None  # in this phase


class Leg:
    def __init__(self, measure: Measure) -> None:
        self.measure = measure
        self.goal = Goal()
        self.baseline: float | None = None
        self.baseline_values: tuple[float, ...] = ()
        self.recent: deque[float] = deque(maxlen=RECENT_STEPS)
        self._newest_s = 0.0
        self._hits = self._judged = 0
        self._since_adapting: list[bool] = []

    @property
    def target(self) -> Target | None:
        return target_for(self.goal, self.measure, self.baseline)

    def set_goal(self, goal: Goal) -> None:
        self.goal = goal
        self._since_adapting.clear()

    def start_phase(self) -> None:
        self.recent.clear()
        self._hits = self._judged = 0

    def add(self, value: float, time_s: float, cue: Cue | None) -> None:
        if time_s - self._newest_s > BAR_LIFE_S:
            self.recent.clear()
        self.recent.append(value)
        self._newest_s = time_s
        if cue:
            self._judged += 1
            self._hits += cue.outcome == "hit"

    def add_to_baseline(self, value: float) -> None:
        self.baseline_values = (*self.baseline_values[1 - MAX_BASELINE_STEPS :], value)

    def settle_baseline(self, needed: int) -> bool:
        """Fix the baseline if it has enough steps, and say whether that happened."""
        if self.baseline is not None or len(self.baseline_values) < needed:
            return False
        self.baseline = median(self.baseline_values)
        return True

    def adapt(self, cue: Cue) -> bool:
        """Count a training step towards the adaptive target, and say whether the goal changed."""
        self._since_adapting.append(cue.outcome == "hit")
        if len(self._since_adapting) < ADAPT_STEPS:
            return False
        before = self.goal
        self.set_goal(adapted(before, self.measure, fmean(self._since_adapting)))
        return self.goal != before

    def has_weakened(self) -> bool:
        """Whether the last steps fell well below the baseline although nobody asked for less."""
        if self.baseline is None or len(self.recent) < RECENT_STEPS or self.goal.direction == "decrease":
            return False
        return median(self.recent) < WEAKENED_SHARE * self.baseline

    def view(self, time_s: float) -> LegView:
        recent = list(self.recent) if time_s - self._newest_s <= BAR_LIFE_S else []
        typical = median_low if self.measure.rungs else fmean  # a mean could name a rung that no step was on
        return LegView(
            bar=typical(recent[-BAR_STEPS:]) if recent else None,
            previous=typical(recent[-BAR_STEPS - 1 : -1]) if len(recent) > 1 else None,
            goal=self.goal,
            target=self.target,
            baseline=self.baseline,
            baseline_values=self.baseline_values,
            hit_rate_pct=100 * self._hits / self._judged if self._judged else None,
        )
