"""Turns the network's belief about the last contact, frame by frame, into contacts that are each given once."""

import math
from bisect import bisect_right
from collections import deque
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from feedback.detect.pelvis.network import AGE_EDGES_S, AGES
from feedback.samples import Array, Side

SURE_OF_CONTACT = 0.6
SURE_OF_SIDE = 0.9
LEANS_TO_SIDE = 0.7
CARRIED_ODDS = 1.5  # the most log odds that one step's side lends to the next step's being the other foot
SHORTEST_STEP_S = 0.2
LATEST_S = 1.15  # a soft landing may show only when the weight has moved over it; any later, and it is let go
SAME_FOOT_STRIDES = 0.6  # within this much of a stride, the same foot again is a second look at the same landing
SAME_FOOT_LEAST_S = 0.5
LONGEST_STEP_S = 3.5  # after that the person has stopped
_OLDEST_S = AGE_EDGES_S[1:].tolist()
_IN_TIME = bisect_right(_OLDEST_S, LATEST_S)
_MIDDLES_S = [(young + old) / 2 for young, old in pairwise(AGE_EDGES_S.tolist())]


@dataclass(frozen=True, slots=True)
class Contact:
    time_s: float
    side: Side | None


def younger_than(logits: Array) -> Array:
    """As (frame, stream, side, n): the chance that the last contact was on that side and in the first n age classes."""
    weights = np.exp(logits - logits.max(axis=-1, keepdims=True))
    chances = np.zeros((*logits.shape[:2], 2, AGES + 1))
    chances[..., 1:] = weights[..., :-1].reshape(*logits.shape[:2], 2, AGES).cumsum(axis=-1)
    return chances / (chances[..., 0, -1] + chances[..., 1, -1] + weights[..., -1])[..., None, None]


class ContactFinder:
    """A contact is new when it probably came after the one before. Times count from the first frame.

    The side before is one piece of evidence, too weak to name a side alone: nothing makes the sides alternate.
    """

    def __init__(self) -> None:
        self._after_s = (0.0, 0.0)  # a new left, and a new right, contact must come after these
        self._recent_s: deque[float] = deque(maxlen=7)
        self._left_odds = 0.0  # log odds that the last contact was a left one

    def look(self, now_s: float, chances: Array, frame: int, stream: int) -> float | None:
        """The time of a new contact, if `younger_than` shows one in this frame. `accept` must then follow."""
        lefts, rights = self._new_classes(now_s)
        if chances.item(frame, stream, 0, lefts) + chances.item(frame, stream, 1, rights) < SURE_OF_CONTACT:
            return None
        left, right = chances[frame, stream].tolist()
        total = [left[min(n, lefts)] + right[min(n, rights)] for n in range(max(lefts, rights) + 1)]
        ages_s = [(old - young) * age_s for (young, old), age_s in zip(pairwise(total), _MIDDLES_S, strict=False)]
        return now_s - sum(ages_s) / total[-1]

    def accept(self, contact_s: float, now_s: float, by_side: Array | None) -> Contact:
        """Name the contact's side, from the chances of the right mounting, or None while that is unknown."""
        recent_s = self._recent_s
        if recent_s and contact_s - recent_s[-1] > LONGEST_STEP_S:
            recent_s.clear()
        carried = min(max(-self._left_odds, -CARRIED_ODDS), CARRIED_ODDS) if recent_s else 0.0
        if by_side is None:
            self._left_odds = 0.0
        else:
            left, right = by_side[:, max(self._new_classes(now_s))].tolist()
            self._left_odds = math.log((left + 1e-9) / (right + 1e-9)) + carried
        left_chance = 1 / (1 + math.exp(-self._left_odds))

        recent_s.append(contact_s)
        stride_s = median([recent_s[step] - recent_s[step - 2] for step in range(2, len(recent_s))] or [0.0])
        again_s = contact_s + max(SAME_FOOT_STRIDES * stride_s, SAME_FOOT_LEAST_S)
        next_s = contact_s + SHORTEST_STEP_S
        self._after_s = (
            again_s if left_chance > LEANS_TO_SIDE else next_s,
            again_s if 1 - left_chance > LEANS_TO_SIDE else next_s,
        )
        side: Side = "left" if left_chance > 0.5 else "right"
        return Contact(contact_s, side if max(left_chance, 1 - left_chance) >= SURE_OF_SIDE else None)

    def _new_classes(self, now_s: float) -> tuple[int, int]:
        """How many of the youngest age classes would be a new left contact, and a new right one."""
        left_s, right_s = self._after_s
        return (
            bisect_right(_OLDEST_S, now_s - left_s, hi=_IN_TIME),
            bisect_right(_OLDEST_S, now_s - right_s, hi=_IN_TIME),
        )
