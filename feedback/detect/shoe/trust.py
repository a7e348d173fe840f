"""Decides when a shoe's rises and falls are walking, and not sway while standing or noise in an empty shoe."""

from collections import deque

from feedback.detect.shoe.stance import Stance

LEAST_CONTRAST = 0.18  # a load raises a sensor's reading by at least this share of it
# How many walking stances must follow a lift before it is believed, by the share of the load that it left.
# Tight laces can leave half the reading, but so can a shift of weight to the other leg.
PROOFS = ((0.35, 0), (0.68, 1))
MOST_PROOFS = 3
SHARP_S, SHARP_SHARE = 0.25, 0.75  # so soon before it lifts, a walking foot still bears this much of its peak
BRISK_SWING_S = 1.0
SHORTEST_STANCE_S = 0.2
ROUGH_SWING = 0.5  # of the stance's peak
NEW_SCALE = 3  # a stance this many times the span shows that what came before was noise


class Trust:
    def __init__(self) -> None:
        self.floor: tuple[float, float] | None = None  # what toe and heel read in the last believed swing
        self._doubt = 0  # walking stances still to be seen, in a row
        self._odd: deque[bool] = deque(maxlen=4)
        self._wary = False  # the last stances looked like noise, so no single lift is proof

    def believes(self, toe_base: float, heel_base: float) -> bool:
        """Whether a landing from these levels is a step."""
        if not self._doubt:
            self.floor = toe_base, heel_base
        return not self._doubt

    def left_standing(self, high: float, low: float, new_scale: bool) -> None:
        self._wary &= not new_scale
        self._doubt = self._proofs(high, low)

    def rested(self) -> None:
        self._doubt = max(self._doubt, 1)

    def lifted(self, stance: Stance, low: float, swing_bump: float) -> None:
        """Walking shows in stances that stand well clear of a quiet swing, end sharply and follow each other."""
        if stance.peak > NEW_SCALE * stance.span:
            self._wary = False
            self._odd.clear()
        end_s = stance.loads[-1][0]
        top = stance.peak + (stance.toe_base if stance.toe_peak >= stance.heel_peak else stance.heel_base)
        faint = stance.peak < max(LEAST_CONTRAST * abs(top), swing_bump / ROUGH_SWING)
        odd = faint or end_s - stance.contact_s < SHORTEST_STANCE_S
        self._odd.append(odd)
        if odd and sum(self._odd) >= 2:
            self._wary, self._doubt = True, MOST_PROOFS
        if not self._doubt:
            return
        late = max(toe + heel for time_s, toe, heel in stance.loads if time_s >= end_s - SHARP_S)
        if odd or stance.peak < stance.span / 2 or late < SHARP_SHARE * stance.peak:
            self._doubt = MOST_PROOFS
            return
        if stance.swing_s is not None and stance.swing_s <= BRISK_SWING_S:
            self._doubt -= 1
        self._doubt = min(self._doubt, self._proofs(low + stance.total_peak, low))
        self._wary &= self._doubt > 0

    def _proofs(self, high: float, low: float) -> int:
        """For a drop of both sensors together. Until a swing is believed, no load is taken to read as 0."""
        if self._wary:
            return MOST_PROOFS
        empty = min(sum(self.floor) if self.floor else 0.0, low)
        return next((proofs for share, proofs in PROOFS if low - empty <= share * (high - empty)), MOST_PROOFS)
