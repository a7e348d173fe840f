"""Tells a faulty force sensor from a way of walking."""

from collections import deque

from feedback.detect.shoe.stance import HEEL, TOE, Stance

NAMES = {TOE: "toe", HEEL: "heel"}
ALIVE_SHARE = 0.03  # of a full load: a working sensor feels at least the foot's rubbing in the shoe
FROZEN_SHARE = 0.005  # of a full load: no more than the converter's noise
QUIET_STEPS = 20  # an unchecked sensor that feels nothing for so many steps must be shown to work
TOE_FIRST_OFF_S = 0.02
UNLIFTED_PRESSES = 4  # presses of one sensor with no swing between them
CHECK = "Run the sensor check in set-up."


class _Sensor:
    """How much one sensor has moved lately."""

    def __init__(self) -> None:
        self.low, self.high = float("inf"), float("-inf")  # since the last lift-off
        self.quiet_steps = QUIET_STEPS  # not yet seen to work
        self.loaded_steps = 0  # in a row
        self.presses = 0
        self._turn: float | None = None
        self._pressed = False

    @property
    def moved(self) -> float:
        return self.high - self.low

    def count_presses(self, value: float, size: float) -> None:
        """Count rises of the given size that follow falls of that size."""
        if self._turn is None or (value > self._turn) == self._pressed:
            self._turn = value
        elif abs(value - self._turn) > size:
            self._turn, self._pressed = value, not self._pressed
            self.presses += self._pressed


class FaultWatch:
    """Watches one shoe. `fault` names what is wrong and the cure, or is None.

    On tiptoe a sound heel sensor may read nothing at all, just as a torn one does. So a silent sensor is believed
    only if it has been seen to work: in the last steps, or in the press-each-sensor check.
    """

    def __init__(self) -> None:
        self.fault: str | None = None
        self._sensors = {TOE: _Sensor(), HEEL: _Sensor()}
        self._backwards: deque[bool] = deque(maxlen=3)
        self._heel_only: deque[bool] = deque(maxlen=3)
        self._last_press_s = 0.0

    def see(self, toe: float, heel: float) -> None:
        for sensor, value in ((self._sensors[TOE], toe), (self._sensors[HEEL], heel)):
            if value < sensor.low:
                sensor.low = value
            if value > sensor.high:
                sensor.high = value

    def greatest(self) -> float:
        """The highest reading of either sensor since the last lift-off."""
        return max(sensor.high for sensor in self._sensors.values())

    def see_standing(self, time_s: float, toe: float, heel: float, span: float) -> None:
        """Steps that never show a swing mean that a sensor reads a load when it has none."""
        toes, heels = self._sensors[TOE], self._sensors[HEEL]
        before = toes.presses + heels.presses
        size = 0.5 * max(span, toes.moved, heels.moved, 0.3 * abs(toe), 0.3 * abs(heel))
        toes.count_presses(toe, size)
        heels.count_presses(heel, size)
        if toes.presses + heels.presses > before:
            self._last_press_s = time_s
        elif abs(time_s - self._last_press_s) > 2.5:
            toes.presses = heels.presses = 0
        if max(toes.presses, heels.presses) >= UNLIFTED_PRESSES:
            name = "The heel" if heels.presses <= 1 else "The toe" if toes.presses <= 1 else "One"
            self.fault = f"{name} sensor never lets go: it may be stuck or wired in reverse. {CHECK}"

    def landed(self, stance: Stance, checked: bool) -> None:
        for sensor in self._sensors.values():
            sensor.presses = 0
        self.fault = self._silent(stance, checked) or self._out_of_order(checked)

    def lifted(self, stance: Stance | None, span: float, checked: bool) -> None:
        """A swing has begun, after a stance or after standing."""
        if stance is not None:
            both = stance.heel_down and not stance.heel_only
            toe_first_off = both and stance.loaded_times(HEEL)[-1] - stance.loaded_times(TOE)[-1] > TOE_FIRST_OFF_S
            self._backwards.append(toe_first_off and stance.strike != "heel")
            self._heel_only.append(stance.heel_only)
            self.fault = self._silent(stance, checked) or self._out_of_order(checked)
        for place, sensor in self._sensors.items():
            sensor.quiet_steps = 0 if sensor.moved >= ALIVE_SHARE * span else sensor.quiet_steps + 1
            if stance is not None and sensor.moved > FROZEN_SHARE * span:
                loaded = stance.heel_down if place == HEEL else not stance.heel_only
                sensor.loaded_steps = sensor.loaded_steps + 1 if loaded else 0
            sensor.low, sensor.high = float("inf"), float("-inf")

    def _silent(self, stance: Stance, checked: bool) -> str | None:
        for place, sensor in self._sensors.items():
            name = NAMES[place]
            due = stance.off_s is not None or place == HEEL or sensor.quiet_steps > 0  # the toes load late
            if due and sensor.loaded_steps >= 3 and sensor.moved <= FROZEN_SHARE * stance.span:
                return f"The {name} sensor has stopped changing. Press it; if this message stays, check its wires."
            if not checked and sensor.quiet_steps >= QUIET_STEPS and sensor.moved < ALIVE_SHARE * stance.span:
                return f"The {name} sensor feels nothing. Press it; if this message stays, check its wires."
        return None

    def _out_of_order(self, checked: bool) -> str | None:
        """Every forward gait, toe-walking too, leaves the floor from the toes."""
        if 2 * sum(self._backwards) > len(self._backwards):
            return f"Steps roll from toe to heel: the sensors may be swapped, or one wired in reverse. {CHECK}"
        if not checked and 2 * sum(self._heel_only) > len(self._heel_only):
            return f"Only the heel sensor is loaded: the toe sensor may be loose, or the two swapped. {CHECK}"
        return None
