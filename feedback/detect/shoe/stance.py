"""One stance as the two force sensors felt it."""

from dataclasses import dataclass, field
from typing import Literal

Row = tuple[float, float, float]  # time_s, toe, heel
TOE, HEEL = 1, 2  # their places in a row
Strike = Literal["heel", "flat", "forefoot"]

HEEL_DOWN_SHARE = 0.2  # of a full load; a heel that rubs in the shoe on tiptoe stays under it...
HEEL_DOWN_S = 0.06  # ...or passes it for less time than this
LOADED_SHARE = 0.25  # of a sensor's own peak in the stance
IMPACT_S = 0.06
TOE_USED_SHARE = 0.15  # of the heel's peak; with less, the stance was on the heel alone


@dataclass(slots=True)
class Stance:
    """Grows from landing to lift-off. Loads are readings less the level in the swing before, so preload is gone."""

    contact_s: float
    strike: Strike
    swing_s: float | None  # the swing that led to it
    span: float  # a full load, as known at the landing
    toe_base: float
    heel_base: float
    trusted: bool  # False while the sensors' levels are still being learnt
    loads: list[Row] = field(default_factory=list)
    toe_peak: float = 0.0
    heel_peak: float = 0.0
    total_peak: float = 0.0
    heel_down: bool = False
    off_s: float | None = None  # stays None if the person stood still or the signal broke
    _heel_since_s: float | None = None

    def add(self, time_s: float, toe: float, heel: float) -> float:
        """Take the next readings, and return the load on both sensors together."""
        toe, heel = toe - self.toe_base, heel - self.heel_base
        if self.loads:  # a peak must last for two samples, so that a spike sets no scale
            _, last_toe, last_heel = self.loads[-1]
            self.toe_peak = max(self.toe_peak, min(toe, last_toe))
            self.heel_peak = max(self.heel_peak, min(heel, last_heel))
            self.total_peak = max(self.total_peak, min(toe + heel, last_toe + last_heel))
        self.loads.append((time_s, toe, heel))
        if not self.heel_down:
            self._watch_heel(time_s, heel)
        return toe + heel

    def _watch_heel(self, time_s: float, heel: float) -> None:
        if heel < HEEL_DOWN_SHARE * max(self.span, self.toe_peak):
            self._heel_since_s = None
        elif self._heel_since_s is None:
            self._heel_since_s = time_s
        else:
            self.heel_down = time_s - self._heel_since_s >= HEEL_DOWN_S

    @property
    def peak(self) -> float:
        """The greatest load on either sensor."""
        return max(self.toe_peak, self.heel_peak)

    @property
    def heel_only(self) -> bool:
        return self.toe_peak < TOE_USED_SHARE * self.heel_peak

    def loaded_times(self, sensor: int) -> list[float]:
        """The times at which a sensor bore a fair part of its peak."""
        level = LOADED_SHARE * (self.toe_peak if sensor == TOE else self.heel_peak)
        return [row[0] for row in self.loads if row[sensor] >= level]

    def spread(self, sensor: int) -> float:
        """How much a sensor's reading changed during the stance."""
        values = [row[sensor] for row in self.loads]
        return max(values) - min(values)

    def heel_impact(self) -> float:
        """The heel's greatest load in the first moments."""
        return max(heel for time_s, _, heel in self.loads if time_s <= self.loads[0][0] + IMPACT_S)

    def heel_time_s(self) -> float:
        """How long the heel was on the floor."""
        if not self.heel_down:
            return 0.0
        spacing_s = (self.loads[-1][0] - self.loads[0][0]) / max(len(self.loads) - 1, 1)
        return spacing_s * len(self.loaded_times(HEEL))
