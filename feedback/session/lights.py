"""Cues as light on the shoe: green for a hit, blue for a near miss, dark between steps."""

from collections import deque
from collections.abc import Callable

from feedback.coach.cue import Cue
from feedback.coach.profile import Profile
from feedback.devices.source import Colour
from feedback.samples import SIDES, Side

FLASH_S = 0.25
MAX_FLASHES, WITHIN_S = 3, 1.05  # WCAG 2.3.1, with a margin for the radio's jitter
MISSES_FOR_RED = 10  # in a row


class Lights:
    def __init__(self, profile: Profile, light: Callable[[Side, Colour], None]) -> None:
        self._style = profile.light
        self._light = light
        self._flashed_s = {side: deque[float](maxlen=MAX_FLASHES) for side in SIDES}
        self._misses = dict.fromkeys(SIDES, 0)
        self._lit: set[Side] = set()

    def show(self, cue: Cue, now_s: float) -> None:
        colour = self._colour(cue)
        recent = sum(now_s - flashed_s <= WITHIN_S for flashed_s in self._flashed_s[cue.leg])
        allowed = MAX_FLASHES if colour == "green" else MAX_FLASHES - 1  # always leave room for a green
        if colour != "none" and recent < allowed:
            self._light(cue.leg, colour)
            self._flashed_s[cue.leg].append(now_s)
            self._lit.add(cue.leg)

    def tick(self, now_s: float) -> None:
        """Put out the lights that have had their time."""
        for leg in [leg for leg in self._lit if now_s - self._flashed_s[leg][-1] >= FLASH_S]:
            self._light(leg, "none")
            self._lit.remove(leg)

    def _colour(self, cue: Cue) -> Colour:
        if self._style == "off":
            return "none"
        self._misses[cue.leg] = self._misses[cue.leg] + 1 if cue.outcome == "miss" else 0
        if cue.outcome != "miss":
            return "green" if cue.outcome == "hit" else "blue"
        return "red" if self._style == "green-blue-red" and self._misses[cue.leg] % MISSES_FOR_RED == 0 else "none"
