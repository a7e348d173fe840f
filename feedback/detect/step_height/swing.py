"""Finds the steps in a leg's angles, in walking or on the spot, and each one's greatest lift."""

import math
from typing import NamedTuple

THIGH_RISE_RAD = math.radians(6)  # more than the thigh's bounce as the leg takes the weight
KNEE_SHARE = 0.4  # the foot is down once the knee has opened to this share of its greatest bend...
STOPPED_CM_S = 5.0  # ...and the ankle has stopped moving forward;
THIGH_BACK_SHARE = 0.6  # or, if the knee stays bent, once the thigh has gone back by this share of its rise
LEAST_LIFT_CM = 1.5
STRAIGHT_CM = 1.0  # a first swing counts only if the leg was seen this straight, or its start may have been missed
LONGEST_SWING_S = 4.0  # a thigh that stays up for longer belongs to someone sitting


class LegPose(NamedTuple):
    time_s: float
    thigh_rad: float  # from standing, knee forward positive
    shank_rad: float  # from standing, ankle forward positive
    ahead_cm: float  # the ankle, of the hip
    shortening_cm: float  # T + C - T cos(thigh angle) - C cos(shank angle)

    @property
    def knee_rad(self) -> float:
        return self.thigh_rad - self.shank_rad


class Lift(NamedTuple):
    contact_s: float
    lift_cm: float
    shortening_cm: float
    knee_deg: float
    thigh_deg: float


def greatest_lift_cm(swing: list[LegPose], leg_cm: float, stance_cm: float) -> float:
    """The greatest of the leg's shortening less how far the hip has sunk.

    The shortening is the ankle's lift only while the hip stays at its standing height. In walking the hip rises and
    falls as a wave. It is highest as the ankle passes under it, short of standing by the least shortening of a stance
    (`stance_cm`). It is lowest as the leg reaches furthest, by as much as a straight leg loses in reaching so far.
    A leg whose knee is still bent there is being held up, not set down: so nothing is taken off a step on the spot.
    """
    reach = max(swing, key=lambda pose: pose.ahead_cm)
    before = [pose for pose in swing if pose.time_s < reach.time_s]
    passing_s = max((pose.time_s for pose in before if pose.ahead_cm <= 0), default=swing[0].time_s)
    most_rad = max(pose.knee_rad for pose in swing)
    set_down = min(max(2 - reach.knee_rad / (KNEE_SHARE * most_rad), 0.0), 1.0) if before and most_rad > 0 else 0.0
    sink_cm = set_down * (leg_cm - math.sqrt(leg_cm**2 - min(max(reach.ahead_cm, 0.0), leg_cm) ** 2))
    wave_cm = max(sink_cm - stance_cm, 0.0)

    def sunk_cm(time_s: float) -> float:
        share = min(abs(time_s - passing_s) / (reach.time_s - passing_s), 1.0) if wave_cm else 0.0
        return stance_cm + wave_cm * math.sin(share * math.pi / 2) ** 2

    return max(pose.shortening_cm - sunk_cm(pose.time_s) for pose in swing)


class Swings:
    """A swing starts as the thigh rises from its furthest back, and ends as the leg stretches out and stops."""

    def __init__(self) -> None:
        self._poses: list[LegPose] = []  # since the thigh was furthest back
        self._swinging = False
        self._stance_cm = math.inf  # the least shortening since the last landing
        self._landed_before = False
        self._since_s = 0.0  # when the swing, or the wait for it, began
        self._knee_rad = self._thigh_rad = 0.0  # the greatest in the swing

    def advance(self, pose: LegPose, leg_cm: float) -> Lift | None:
        poses = self._poses
        self._stance_cm = min(self._stance_cm, pose.shortening_cm)
        if (
            not poses
            or pose.time_s - self._since_s > LONGEST_SWING_S
            or (not self._swinging and pose.thigh_rad <= poses[0].thigh_rad)
        ):
            self._begin(pose)
        else:
            poses.append(pose)
            self._knee_rad = max(self._knee_rad, pose.knee_rad)
            self._thigh_rad = max(self._thigh_rad, pose.thigh_rad)
            if not self._swinging and pose.thigh_rad - poses[0].thigh_rad > THIGH_RISE_RAD:
                self._swinging, self._since_s = True, pose.time_s
            if self._swinging and self._landed():
                lift, whole = self._lift(leg_cm), self._landed_before or self._stance_cm < STRAIGHT_CM
                self._stance_cm, self._landed_before = math.inf, True
                self._begin(pose)
                return lift if whole and lift.lift_cm >= LEAST_LIFT_CM else None
        return None

    def _begin(self, pose: LegPose) -> None:
        self._poses, self._swinging, self._since_s = [pose], False, pose.time_s
        self._knee_rad, self._thigh_rad = pose.knee_rad, pose.thigh_rad

    def _landed(self) -> bool:
        first, before, now = self._poses[0], self._poses[-2], self._poses[-1]
        stopped = now.ahead_cm - before.ahead_cm < STOPPED_CM_S * (now.time_s - before.time_s)
        stretched = now.knee_rad < KNEE_SHARE * self._knee_rad
        back = self._thigh_rad - now.thigh_rad > THIGH_BACK_SHARE * (self._thigh_rad - first.thigh_rad)
        return (stopped and stretched) or (back and now.shortening_cm < self._greatest_cm() / 2)

    def _greatest_cm(self) -> float:
        return max(pose.shortening_cm for pose in self._poses)

    def _lift(self, leg_cm: float) -> Lift:
        knee_deg, thigh_deg = math.degrees(self._knee_rad), math.degrees(self._thigh_rad)
        lift_cm = greatest_lift_cm(self._poses, leg_cm, self._stance_cm)
        return Lift(self._poses[-1].time_s, lift_cm, self._greatest_cm(), knee_deg, thigh_deg)
