"""Judges each step against its leg's target, as the protocol and the schedule allow."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

from feedback.coach.cue import Cue
from feedback.coach.events import Event, EventKind, Output, StepRecord
from feedback.coach.leg import Leg, LegView
from feedback.coach.outcomes import StrideTimer, cadence_per_min, paretic_first, symmetry_ratio
from feedback.coach.profile import Affected, Goal, Phase, Profile, Targets
from feedback.coach.protocol import Protocol
from feedback.coach.target import moved
from feedback.detect.step import Step
from feedback.samples import OTHER, SIDES, Side

CADENCE_STRIDES = 8
MAX_OPEN_STEPS = 16


@dataclass(frozen=True, slots=True)
class CoachView:
    """The session at one moment, for the screen."""

    time_s: float
    phase: Phase
    phase_index: int
    phase_elapsed_s: float
    phase_left_s: float | None
    paused: bool
    finished: bool
    feedback_on: bool  # if not, the patient sees no bar, target or reward
    legs: Mapping[Side, LegView]
    steps: int
    unknown_steps: int
    last_step_s: float | None
    cadence_per_min: float | None
    symmetry_ratio: float | None
    notice: str  # for the therapist: why a leg gets no reward


class Coach:
    """Its methods add what happened to `outputs`, for the caller to take."""

    def __init__(self, profile: Profile, affected: Affected) -> None:
        self.profile = profile
        self.affected = affected
        self.protocol = Protocol(profile)
        self.outputs: list[Output] = []
        self.trusted = True  # false while the signal cannot be believed: steps are then recorded as unknown
        self._measure = profile.trained
        self._legs = {side: Leg(self._measure) for side in SIDES}
        self._targets: Targets | None = None
        self._open: dict[tuple[float, Side | None], StepRecord] = {}
        self._steps = self._unknown = 0
        self._last_step_s: float | None = None
        self._stride_timer = StrideTimer()
        self._strides_s: deque[float] = deque(maxlen=CADENCE_STRIDES)
        self._start_phase()

    def advance(self, time_s: float, *, heard: bool = True) -> None:
        while self.protocol.run_until(time_s, heard=heard):
            self.next_phase()

    def take(self, step: Step) -> None:
        """Take a new step, or a fuller version of one."""
        self.advance(step.reported_s)
        if self.protocol.finished:
            return
        record = self._open.pop(step.key, None) or self._begin(step)
        record = self._judge(record, step) if record.value is None else self._raise(record, step)
        self.outputs.append(record)
        if step.final:
            self._unknown += record.value is None and record.phase is not None
        else:
            self._open[step.key] = record
            if len(self._open) > MAX_OPEN_STEPS:
                self._close(next(iter(self._open)))

    def next_phase(self) -> None:
        """End this phase, and start the next or finish."""
        if not self.protocol.finished:
            self._end_phase()
            self.protocol.next_phase()
            if self.protocol.finished:
                self._close_all()
            else:
                self._start_phase()

    def finish(self) -> None:
        if not self.protocol.finished:
            self._end_phase()
            self.protocol.finished = True
            self._close_all()

    def set_goal(self, leg: Side, goal: Goal) -> None:
        if goal != self._legs[leg].goal:
            self._legs[leg].set_goal(goal)
            self._log_target(leg, "therapist")

    def move_target(self, leg: Side, notches: int) -> None:
        self.set_goal(leg, moved(self._legs[leg].goal, self._measure, notches))

    def clear(self) -> None:
        """Empty the bars."""
        self._strides_s.clear()
        for leg in self._legs.values():
            leg.recent.clear()

    def view(self) -> CoachView:
        protocol = self.protocol
        legs = {side: leg.view(protocol.time_s) for side, leg in self._legs.items()}
        walking = any(leg.bar is not None for leg in legs.values())
        return CoachView(
            time_s=protocol.time_s,
            phase=protocol.phase,
            phase_index=protocol.index,
            phase_elapsed_s=protocol.elapsed_s,
            phase_left_s=protocol.left_s,
            paused=protocol.paused,
            finished=protocol.finished,
            feedback_on=protocol.feedback_on and self.trusted,
            legs=legs,
            steps=self._steps,
            unknown_steps=self._unknown,
            last_step_s=self._last_step_s,
            cadence_per_min=cadence_per_min(self._strides_s) if walking else None,
            symmetry_ratio=symmetry_ratio(*(legs[side].bar for side in paretic_first(self.affected))),
            notice=self._notice(),
        )

    def _begin(self, step: Step) -> StepRecord:
        self._steps += 1
        self._last_step_s = step.reported_s
        if stride_s := self._stride_timer.stride_s(step):
            self._strides_s.append(stride_s)
        return StepRecord(self._steps, step, None if self.protocol.paused else self.protocol.index, None, None)

    def _judge(self, record: StepRecord, step: Step) -> StepRecord:
        """Judge the step if its value is known by now; that happens once at most."""
        value = step.number(self._measure.name)
        if step.leg is None or value is None or not self.trusted:
            return replace(record, step=step)
        leg, kind = self._legs[step.leg], self.protocol.phase.kind
        if record.phase != self.protocol.index or self.protocol.paused or kind == "rest":
            return replace(record, step=step, value=value)
        if value < self._measure.climbs_to and not step.final and not (leg.target and leg.target.is_met(value)):
            return replace(record, step=step)  # it may yet climb

        cue = self._cue(step, step.leg, value)
        leg.add(value, self.protocol.time_s, cue)
        if cue:
            self.outputs.append(cue)
            if kind == "training" and leg.adapt(cue):
                self._log_target(step.leg, "adaptive")
        if leg.baseline is None and kind in ("baseline", "training"):
            leg.add_to_baseline(value)
            if kind == "training":
                self._settle_baseline(step.leg)
        return replace(record, step=step, value=value, cue=cue)

    def _raise(self, record: StepRecord, step: Step) -> StepRecord:
        value = step.number(self._measure.name)
        return replace(record, step=step, value=record.value if value is None else value)

    def _cue(self, step: Step, side: Side, value: float) -> Cue | None:
        leg = self._legs[side]
        if (target := leg.target) is None:
            return None
        outcome, error = target.judge(value, leg.recent), target.error(value)
        given = self.protocol.feedback_on and self.profile.schedule.allows(error)
        if outcome != "miss" and self._other_leg_gave_way(side):
            outcome, given = "miss", False
        return Cue(
            self.protocol.time_s, step.contact_s, side, outcome, value, target.value, target.direction, error, given
        )

    def _other_leg_gave_way(self, side: Side) -> bool:
        guarded = self.profile.guard_other_leg and side == self.affected
        return guarded and self._legs[side].goal.direction == "increase" and self._legs[OTHER[side]].has_weakened()

    def _notice(self) -> str:
        if self.protocol.phase.kind != "training":
            return ""
        for side, leg in self._legs.items():
            if self._other_leg_gave_way(side):
                return f"No reward: the {OTHER[side]} leg is doing much less than at baseline."
            if leg.goal.direction != "off" and leg.target is None and (leg.baseline_values or not self._steps):
                have, needed = len(leg.baseline_values), self.profile.baseline_steps
                return f"The {side} target needs {needed} clear steps and has {have}. Keep walking."
        return ""

    def _start_phase(self) -> None:
        phase = self.protocol.phase
        self._log("phase", index=self.protocol.index, kind=phase.kind, label=phase.label)
        targets = phase.targets or self.profile.targets
        for side, leg in self._legs.items():
            leg.start_phase()
            if phase.kind == "baseline":
                leg.baseline, leg.baseline_values = None, ()
            if targets != self._targets:  # otherwise an adapted or moved target carries on
                leg.set_goal(targets.goal(side, self.affected))
                self._log_target(side, "profile")
        self._targets = targets

    def _end_phase(self) -> None:
        protocol = self.protocol
        if protocol.phase.kind == "baseline":
            for side in SIDES:
                self._settle_baseline(side)
        self._log("phase_end", index=protocol.index, seconds=protocol.elapsed_s)

    def _settle_baseline(self, side: Side) -> None:
        leg = self._legs[side]
        if leg.settle_baseline(self.profile.baseline_steps) and leg.goal.value is None and leg.target:
            self._log_target(side, "baseline")

    def _close(self, key: tuple[float, Side | None]) -> None:
        record = self._open.pop(key)
        self.outputs.append(replace(record, step=replace(record.step, final=True)))

    def _close_all(self) -> None:
        for key in list(self._open):
            self._close(key)

    def _log_target(self, side: Side, reason: str) -> None:
        leg = self._legs[side]
        goal = leg.goal.model_dump(mode="json", exclude_none=True)
        self._log("target", leg=side, reason=reason, goal=goal, target=leg.target and leg.target.value)

    def _log(self, kind: EventKind, /, **data: object) -> None:
        self.outputs.append(Event(self.protocol.time_s, kind, data))
