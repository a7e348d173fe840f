"""Turns the network's belief about the last contact, frame by frame, into contacts that are each given once."""

import math
from bisect import bisect_right
from collections import deque
from itertools import pairwise
from statistics import fmean, median

import numpy as np

from feedback.detect.pelvis.features import LOUDNESS_WINDOW_S
from feedback.detect.pelvis.network import AGE_EDGES_S, AGES
from feedback.samples import Array, Side

# The chance that a contact needs, by the size of the movement: a faint one may be fidgeting, and less is stillness.
STILL_G = 0.028
SIZES_G, SURE_OF_CONTACT = (STILL_G, 0.08), (0.97, 0.6)
# From standing, a shuffle or the jerk with which a foot is lifted can look like a landing. So until the movement has
# lasted, a first step must follow a swing's worth of clear movement, and must be recognised at once.
LASTING_S, SWING_S, CLEAR_G, AT_ONCE_S = 4.0, 0.25, 0.05, 0.16
# A contact that comes this much sooner than the last stride would have it must be surer. So must any in slow gait,
# where much happens between contacts and a moment's wait costs little.
EARLY_SHARE, SLOW_STRIDE_S, SURE_IF_ODD = 0.75, 2.0, 0.85
SURE_OF_SIDE = 0.88
LEANS_TO_SIDE = 0.7
CARRIED_ODDS = 1.8  # the most log odds that one step's side lends to the next step's being the other foot
# Where steps show their sides only faintly, they may all lean the same wrong way. So no side is given unless the last
# few steps' own log odds reach this much on average.
CLEAR_ODDS, CLEAR_STEPS = 1.8, 6
SHORTEST_STEP_S = 0.2
LATEST_S = 1.15  # a soft landing may show only when the weight has moved over it; any later, and it is let go
SAME_FOOT_STRIDES = 0.6  # within this much of a stride, the same foot again is a second look at the same landing
SAME_FOOT_LEAST_S = 0.5
LONGEST_STEP_S = 3.5  # after that the person has stopped
_OLDEST_S = AGE_EDGES_S[1:].tolist()
_IN_TIME = bisect_right(_OLDEST_S, LATEST_S)
_MIDDLES_S = [(young + old) / 2 for young, old in pairwise(AGE_EDGES_S.tolist())]


class Beliefs:
    """The network's answers for some frames. Times count from the walk's first frame."""

    def __init__(self, logits: Array, now_s: Array, size_g: Array) -> None:
        weights = np.exp(logits - logits.max(axis=-1, keepdims=True))
        totals = np.zeros((*logits.shape[:2], 2, AGES + 1))
        totals[..., 1:] = weights[..., :-1].reshape(*logits.shape[:2], 2, AGES).cumsum(axis=-1)
        # As (frame, stream, side, n): the chance that the last contact was on that side and in the n youngest classes.
        self.chances = totals / (totals[..., 0, -1] + totals[..., 1, -1] + weights[..., -1])[..., None, None]
        needed = np.interp(size_g, SIZES_G, SURE_OF_CONTACT)
        too_few = (self.chances[..., 0, 1:] + self.chances[..., 1, 1:] < needed[:, None, None]).sum(axis=-1)
        # The latest time since which either foot has landed with the needed chance: a quick test for most frames.
        self.landed_since_s: list[list[float]] = (now_s[:, None] - AGE_EDGES_S[1:].take(too_few, mode="clip")).tolist()
        self.needed: list[float] = needed.tolist()
        self.size_g: list[float] = size_g.tolist()
        self.now_s: list[float] = now_s.tolist()


class ContactFinder:
    """A contact is new when it probably came after the one before.

    The side before is one piece of evidence, too weak to name a side alone: nothing makes the sides alternate.
    """

    def __init__(self) -> None:
        self._still_s = 0.0  # when the person last stood still
        self._next_s = 0.0  # a new contact must come after this
        self._after_s = (0.0, 0.0)  # and a left one, or a right one, after these
        self._recent_s: deque[float] = deque(maxlen=7)
        self._stride_s = 0.0  # the median of the last few
        self._left_odds = 0.0  # log odds that the last contact was a left one
        self._clarities: deque[float] = deque(maxlen=CLEAR_STEPS)

    def stands(self, time_s: float) -> bool:
        """Whether no step led up to this time."""
        return not self._recent_s or time_s - self._recent_s[-1] > LONGEST_STEP_S

    def look(self, beliefs: Beliefs, frame: int, stream: int) -> float | None:
        """The time of a new contact, if this frame shows one. `accept` must then follow."""
        if beliefs.size_g[frame] < STILL_G:
            self._still_s = beliefs.now_s[frame]
            return None
        if beliefs.landed_since_s[frame][stream] < self._next_s:
            return None
        now_s = beliefs.now_s[frame]
        lefts, rights = self._new_classes(now_s)
        left, right = beliefs.chances[frame, stream].tolist()
        chance = left[lefts] + right[rights]
        if chance < beliefs.needed[frame]:
            return None
        age_s = sum(
            (chances[n + 1] - chances[n]) * _MIDDLES_S[n]
            for chances, classes in ((left, lefts), (right, rights))
            for n in range(classes)
        )
        contact_s = float(now_s - age_s / chance)
        if self.stands(contact_s) and now_s - self._still_s < LASTING_S:
            size_g = beliefs.size_g[frame] * math.sqrt(min(now_s / LOUDNESS_WINDOW_S, 1))  # as if still before
            if size_g < CLEAR_G or contact_s < max(self._still_s + SWING_S, now_s - AT_ONCE_S):
                return None
        return None if chance < SURE_IF_ODD and self._is_odd(contact_s) else contact_s

    def accept(self, contact_s: float, beliefs: Beliefs, frame: int, stream: int | None) -> Side | None:
        """The contact's side, if that is sure. The stream is the right mounting's, or None while that is unknown."""
        recent_s = self._recent_s
        if self.stands(contact_s):
            recent_s.clear()
        carried = min(max(-self._left_odds, -CARRIED_ODDS), CARRIED_ODDS) if recent_s else 0.0
        self._left_odds = 0.0
        if stream is not None:
            left, right = beliefs.chances[frame, stream, :, max(self._new_classes(beliefs.now_s[frame]))].tolist()
            own_odds = math.log((left + 1e-9) / (right + 1e-9))
            self._clarities.append(abs(own_odds))
            if fmean(self._clarities) >= CLEAR_ODDS:
                self._left_odds = own_odds + carried
        left_chance = 1 / (1 + math.exp(-self._left_odds))

        recent_s.append(contact_s)
        self._stride_s = median([recent_s[step] - recent_s[step - 2] for step in range(2, len(recent_s))] or [0.0])
        again_s = contact_s + max(SAME_FOOT_STRIDES * self._stride_s, SAME_FOOT_LEAST_S)
        self._next_s = contact_s + SHORTEST_STEP_S
        self._after_s = (
            again_s if left_chance > LEANS_TO_SIDE else self._next_s,
            again_s if 1 - left_chance > LEANS_TO_SIDE else self._next_s,
        )
        return "left" if left_chance >= SURE_OF_SIDE else "right" if 1 - left_chance >= SURE_OF_SIDE else None

    def _is_odd(self, contact_s: float) -> bool:
        recent_s = self._recent_s
        if len(recent_s) < 3:
            return False
        return self._stride_s > SLOW_STRIDE_S or contact_s - recent_s[-1] < EARLY_SHARE * (recent_s[-2] - recent_s[-3])

    def _new_classes(self, now_s: float) -> tuple[int, int]:
        """How many of the youngest age classes would be a new left contact, and a new right one."""
        left_s, right_s = self._after_s
        return (
            bisect_right(_OLDEST_S, now_s - left_s, hi=_IN_TIME),
            bisect_right(_OLDEST_S, now_s - right_s, hi=_IN_TIME),
        )
