"""Cues as light on the shoe: green for a hit, blue for a near miss, dark between steps."""

import math
from collections.abc import Callable

from feedback.coach.cue import Cue
from feedback.coach.profile import Profile
from feedback.devices.source import Colour
from feedback.samples import SIDES, Side

FLASH_S = 0.25
FLASH_SPACING_S = 0.34  # at most 3 flashes in any second (WCAG 2.3.1)
MISSES_FOR_RED = 10  # in a row


class Lights:
    def __init__(self, profile: Profile, light: Callable[[Side, Colour], None]) -> None:
        self._style = profile.light
        self._light = light
        self._flashed_s = dict.fromkeys(SIDES, -math.inf)
        self._misses = dict.fromkeys(SIDES, 0)
        self._lit: set[Side] = set()

    def show(self, cue: Cue, now_s: float) -> None:
        colour = self._colour(cue)
        if colour != "none" and now_s - self._flashed_s[cue.leg] >= FLASH_SPACING_S:
            self._light(cue.leg, colour)
            self._flashed_s[cue.leg] = now_s
            self._lit.add(cue.leg)

    def tick(self, now_s: float) -> None:
        """Put out the lights that have had their time."""
        for leg in [leg for leg in self._lit if now_s - self._flashed_s[leg] >= FLASH_S]:
            self._light(leg, "none")
            self._lit.remove(leg)

    def _colour(self, cue: Cue) -> Colour:
        if self._style == "off":
            return "none"
        self._misses[cue.leg] = self._misses[cue.leg] + 1 if cue.outcome == "miss" else 0
        if cue.outcome != "miss":
            return "green" if cue.outcome == "hit" else "blue"
        return "red" if self._style == "green-blue-red" and self._misses[cue.leg] % MISSES_FOR_RED == 0 else "none"
