"""A session in figures, the same from a live walk and from its record."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from feedback.coach.events import Event, Output, StepRecord
from feedback.coach.outcomes import StrideTimer, cadence_per_min
from feedback.coach.profile import PhaseKind, Profile
from feedback.samples import SIDES, Side


@dataclass(frozen=True, slots=True)
class LegSummary:
    """One leg's trained measure over the steps that could be classified."""

    steps: int
    mean: float
    sd: float | None
    quartiles: tuple[float, float, float]
    judged: int  # steps that had a target, whether or not feedback was on
    hits: int
    rung_counts: tuple[int, ...]  # for a ladder: the steps on each rung

    @property
    def median(self) -> float:
        return self.quartiles[1]

    @property
    def hit_rate_pct(self) -> float | None:
        return 100 * self.hits / self.judged if self.judged else None


@dataclass(frozen=True, slots=True)
class PhaseSummary:
    kind: PhaseKind
    title: str
    seconds: float
    legs: dict[Side, LegSummary]  # a leg with no steps is absent
    unknown_steps: int
    cadence_per_min: float | None


@dataclass(frozen=True, slots=True)
class Summary:
    measure: str
    label: str
    unit: str
    phases: tuple[PhaseSummary, ...]  # those that were reached, in order
    by_kind: dict[PhaseKind, PhaseSummary]  # all bouts pooled, and so on

    @property
    def steps(self) -> int:
        """Clear and unknown ones, without those taken in a rest or a pause."""
        walked = (phase for phase in self.phases if phase.kind != "rest")
        return sum(phase.unknown_steps + sum(leg.steps for leg in phase.legs.values()) for phase in walked)


@dataclass(slots=True)
class _PhaseTally:
    seconds: float = 0.0
    unknown: int = 0
    strides_s: array = field(default_factory=lambda: array("d"))
    values: dict[Side, array] = field(default_factory=lambda: {side: array("d") for side in SIDES})
    hits: dict[Side, bytearray] = field(default_factory=lambda: {side: bytearray() for side in SIDES})


class Tally:
    """Gathers the coach's outputs in a few bytes a step."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._phases: dict[int, _PhaseTally] = defaultdict(_PhaseTally)
        self._stride_timer = StrideTimer()

    def add(self, outputs: Iterable[Output]) -> None:
        for output in outputs:
            if isinstance(output, Event) and output.kind == "phase_end":
                self._phases[output.data["index"]].seconds = output.data["seconds"]
            elif isinstance(output, StepRecord) and output.step.final and output.phase is not None:
                self._add_step(self._phases[output.phase], output)

    def summary(self) -> Summary:
        measure, phases = self._profile.trained, self._profile.phases
        reached = sorted(self._phases)
        kinds = dict.fromkeys(phases[index].kind for index in reached)
        return Summary(
            measure.name,
            measure.label,
            measure.unit,
            tuple(self._pool([index], phases[index].title) for index in reached),
            {kind: self._pool([i for i in reached if phases[i].kind == kind], kind.capitalize()) for kind in kinds},
        )

    def _add_step(self, tally: _PhaseTally, record: StepRecord) -> None:
        if stride_s := self._stride_timer.stride_s(record.step):
            tally.strides_s.append(stride_s)
        if record.value is None or record.step.leg is None:
            tally.unknown += 1
            return
        tally.values[record.step.leg].append(record.value)
        if record.cue:
            tally.hits[record.step.leg].append(record.cue.outcome == "hit")

    def _pool(self, indices: list[int], title: str) -> PhaseSummary:
        tallies = [self._phases[index] for index in indices]
        legs = {side: leg for side in SIDES if (leg := self._leg(tallies, side))}
        return PhaseSummary(
            kind=self._profile.phases[indices[0]].kind,
            title=title,
            seconds=sum(tally.seconds for tally in tallies),
            legs=legs,
            unknown_steps=sum(tally.unknown for tally in tallies),
            cadence_per_min=cadence_per_min([stride_s for tally in tallies for stride_s in tally.strides_s]),
        )

    def _leg(self, tallies: list[_PhaseTally], side: Side) -> LegSummary | None:
        values = np.concatenate([np.array(tally.values[side]) for tally in tallies])
        if not len(values):
            return None
        hits = b"".join(tally.hits[side] for tally in tallies)
        low, middle, high = np.percentile(values, [25, 50, 75]).tolist()
        return LegSummary(
            steps=len(values),
            mean=float(values.mean()),
            sd=float(values.std(ddof=1)) if len(values) > 1 else None,
            quartiles=(low, middle, high),
            judged=len(hits),
            hits=sum(hits),
            rung_counts=tuple(int((values == rung).sum()) for rung in range(len(self._profile.trained.rungs))),
        )
