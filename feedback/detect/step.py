"""What detectors give out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from feedback.samples import Side

Value = float | str | None


@dataclass(frozen=True, slots=True)
class Step:
    """One step, as far as it is known. Unknown is None, never zero or a guess.

    A detector gives a step out as early as it can. If more becomes known (how the stance ended, the stride's length),
    it gives the step again with the same `key` and `reported_s` and fuller `measures`. The last version is `final`.
    """

    contact_s: float  # when the foot landed
    reported_s: float  # the time of the newest sample seen when the step was first given out
    contact_side: Side | None
    leg: Side | None  # whose measures these are; for the pelvis, the leg that pushed off
    measures: Mapping[str, Value]
    final: bool = True

    @property
    def key(self) -> tuple[float, Side | None]:
        """The same for every version of one step."""
        return self.contact_s, self.leg

    def number(self, measure: str) -> float | None:
        """A measure's value, if it is known and numeric."""
        value = self.measures.get(measure)
        return None if value is None or isinstance(value, str) else value


def latest(steps: Iterable[Step]) -> list[Step]:
    """The fullest version of each step, in the order in which the steps were first given."""
    return list({step.key: step for step in steps}.values())
