"""A course: one patient's sessions that trained the same measure, so that they can be compared."""

from collections.abc import Sequence
from dataclasses import dataclass

from feedback.coach.profile import PhaseKind, Profile
from feedback.coach.summary import LegSummary, PhaseSummary, Summary
from feedback.detect.mode import Measure
from feedback.records.store import SessionRecord
from feedback.samples import SIDES, Side

WALKING: tuple[PhaseKind, ...] = ("baseline", "training", "retention", "observation")


def phase_of(session: SessionRecord, kind: PhaseKind) -> PhaseSummary | None:
    return session.summary.by_kind.get(kind) if session.summary else None


def leg_of(session: SessionRecord, kind: PhaseKind, side: Side) -> LegSummary | None:
    phase = phase_of(session, kind)
    return phase.legs.get(side) if phase else None


def score(leg: LegSummary | None) -> float | None:
    """The figure that is followed over time: the median or, on a ladder, the percentage of steps on the top rung."""
    if leg is None:
        return None
    return 100 * leg.rung_counts[-1] / leg.steps if leg.rung_counts else leg.median


def walked_steps(session: SessionRecord) -> int:
    return session.summary.steps if session.summary else session.steps


def compared(summary: Summary, profile: Profile) -> list[PhaseSummary]:
    """The phases to set side by side. Bouts are pooled, but not conditions that had targets of their own."""
    if profile.has_conditions:
        return [phase for phase in summary.phases if phase.kind in WALKING]
    return [summary.by_kind[kind] for kind in WALKING if kind in summary.by_kind]


def has_steps(session: SessionRecord) -> bool:
    return any(leg_of(session, kind, side) for kind in WALKING for side in SIDES)


@dataclass(frozen=True, slots=True)
class Course:
    sessions: Sequence[SessionRecord]  # oldest first

    @property
    def measure(self) -> Measure:
        return self.sessions[-1].measure

    @property
    def latest(self) -> SessionRecord:
        """The newest session with steps, if any has them."""
        return next(filter(has_steps, reversed(self.sessions)), self.sessions[-1])

    @property
    def score_label(self) -> str:
        measure = self.measure
        if measure.rungs:
            return f"{measure.rungs[-1]} (% of steps)"
        return f"{measure.label} ({measure.unit})" if measure.unit else measure.label

    def score_text(self, value: float | None) -> str | None:
        if value is None:
            return None
        return f"{value:.0f}%" if self.measure.rungs else self.measure.text(value)

    def trend(self, kind: PhaseKind, side: Side) -> list[tuple[SessionRecord, float]]:
        scores = ((session, score(leg_of(session, kind, side))) for session in self.sessions)
        return [(session, value) for session, value in scores if value is not None]


def counted(sessions: Sequence[SessionRecord]) -> list[SessionRecord]:
    """The ended sessions that speak of the patient. Simulated ones count only where there are no others."""
    ended = [session for session in sessions if session.summary]
    return [session for session in ended if not session.visit.simulated] or ended


def courses(sessions: Sequence[SessionRecord]) -> list[Course]:
    """The most recently practised first."""
    groups: dict[tuple[str, str], list[SessionRecord]] = {}
    for session in reversed(sessions):
        groups.setdefault((session.visit.profile.mode, session.measure.name), []).append(session)
    return [Course(group[::-1]) for group in groups.values()]
