"""Tells a faulty force sensor from a way of walking."""

import math
from collections import deque

from feedback.detect.shoe.stance import HEEL, TOE, Stance
from feedback.detect.shoe.standing import PRESSED_SHARE

ALIVE_SHARE = 0.03  # of a full load: a working sensor feels at least the foot's rubbing in the shoe
FROZEN_SHARE = 0.005  # of a full load: no more than the converter's noise
QUIET_STEPS = 20  # an unchecked sensor that feels nothing for so many steps must be shown to work
HABIT_STEPS = 3  # of the last five: a sensor that was loaded so often does not fall quite still by itself
TOE_FIRST_OFF_S = 0.02
LATE_HEEL_SHARE = 0.12  # of the stance: a heel whose load comes this much after the toes' is out of order
PRESS_SHARE = 0.12  # of a full load
UNLIFTED_PRESSES = 5  # of one sensor, with no swing between them...
PRESS_EVERY_S = 2.0  # ...and at the pace of walking
QUICKEST_PRESS_S = 0.25
LIVELY_SWINGS = 5  # a heel whose reading moved in so many swings in a row never reads quite the same
NO_LIFT = "The foot never seems to lift."
CHECK = "Run the sensor check in set-up."


class _Sensor:
    """How much one sensor has moved lately."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.low, self.high = math.inf, -math.inf  # since the last lift-off
        self.stopped = False  # it worked, and then froze
        self.quiet_steps = QUIET_STEPS  # not yet seen to work
        self.loaded: deque[bool] = deque(maxlen=5)  # in each of the last stances
        self.presses = 0
        self._turn: float | None = None
        self._pressed = False
        self._pressed_s = -math.inf

    @property
    def moved(self) -> float:
        return self.high - self.low

    def count_presses(self, time_s: float, value: float, size: float) -> None:
        """Count rises of the given size that follow falls of that size. Noise, being quicker, ends the count."""
        if self._turn is None or (value > self._turn) == self._pressed:
            self._turn = value
        elif abs(value - self._turn) > size:
            self._turn, self._pressed = value, not self._pressed
            if self._pressed:
                self.presses = self.presses + 1 if time_s - self._pressed_s > QUICKEST_PRESS_S else 0
                self._pressed_s = time_s

    def silence(self, span: float, checked: bool) -> str | None:
        """What to say if the sensor cannot be believed."""
        if self.moved >= ALIVE_SHARE * span:
            self.stopped, self.quiet_steps = False, 0
        elif self.stopped or (not checked and self.quiet_steps >= QUIET_STEPS):
            what = "has stopped changing" if self.stopped else "feels nothing"
            return f"The {self.name} sensor {what}. Press it; if this message stays, check its wires."
        return None


class FaultWatch:
    """Watches one shoe. `fault` names what is wrong and the cure, or is None.

    On tiptoe a sound heel sensor may read nothing at all, just as a torn one does. So a silent sensor is believed
    only if it has been seen to work: in the last steps, or in the press-each-sensor check (`checked`).
    """

    def __init__(self) -> None:
        self.fault: str | None = None
        self.checked = False
        self._sensors = {TOE: _Sensor("toe"), HEEL: _Sensor("heel")}
        self._silent = False  # the fault is a silent sensor, and a press ends it
        self._span = 0.0
        self._backwards: deque[bool] = deque(maxlen=3)
        self._heel_only: deque[bool] = deque(maxlen=3)
        self._lifted_from_heel = False
        self._heel_rests_high = False
        self._last_press_s = 0.0
        self._lively_swings = 0

    @property
    def suspicious(self) -> bool:
        """Whether the last stance looked like a fault. One such stance is no fault yet, but it is not believed."""
        return self.fault is not None or bool(self._backwards and self._backwards[-1])

    def see(self, toe: float, heel: float) -> None:
        for sensor, value in ((self._sensors[TOE], toe), (self._sensors[HEEL], heel)):
            if value < sensor.low:
                sensor.low = value
            if value > sensor.high:
                sensor.high = value
        if self._silent:
            self._judge()

    def greatest(self) -> float:
        """The highest reading of either sensor since the last lift-off."""
        return max(sensor.high for sensor in self._sensors.values())

    def see_standing(self, time_s: float, toe: float, heel: float) -> None:
        """Steps that never show a swing mean that a sensor reads a load when it has none."""
        toes, heels = self._sensors[TOE], self._sensors[HEEL]
        before = toes.presses, heels.presses
        size = PRESS_SHARE * max(self._span, toes.moved, heels.moved, abs(self.greatest()))
        toes.count_presses(time_s, toe, size)
        heels.count_presses(time_s, heel, size)
        if (toes.presses, heels.presses) != before:
            self._last_press_s = time_s
            if max(toes.presses, heels.presses) >= UNLIFTED_PRESSES:
                name = "the heel" if heels.presses <= 1 else "the toe" if toes.presses <= 1 else "a"
                self.fault = f"{NO_LIFT} If it does, {name} sensor is stuck or reversed. {CHECK}"
                self._silent = False
        elif any(before) and abs(time_s - self._last_press_s) > PRESS_EVERY_S:
            toes.presses = heels.presses = 0
            if self.fault and self.fault.startswith(NO_LIFT):
                self.fault = None

    def landed(self, stance: Stance, heel_wandered: bool) -> None:
        self._span = stance.span
        toes, heel = self._sensors[TOE], self._sensors[HEEL]
        toes.presses = heel.presses = 0
        heel.stopped |= heel.moved == 0 and self._lively_swings >= LIVELY_SWINGS
        self._lively_swings = self._lively_swings + 1 if heel_wandered else 0
        if self._lifted_from_heel and stance.strike != "heel" and not self.checked:
            self._backwards.append(True)
        self._lifted_from_heel = False
        self._heel_rests_high = (
            stance.strike != "heel" and stance.heel_base - stance.toe_base > PRESSED_SHARE * self._span
        )
        self._judge()

    def left_standing(self, span: float, from_heel: bool) -> None:
        self._lifted_from_heel = from_heel
        self._next_stride(span)

    def lifted(self, stance: Stance, span: float) -> None:
        self._backwards.append(self._rolled_backwards(stance))
        self._heel_only.append(stance.heel_only)
        for place, loaded in ((TOE, not stance.heel_only), (HEEL, stance.heel_down)):
            sensor = self._sensors[place]
            if stance.spread(place) <= FROZEN_SHARE * span and sum(sensor.loaded) >= HABIT_STEPS:
                sensor.stopped, sensor.low, sensor.high = True, math.inf, -math.inf
                sensor.loaded.clear()
            sensor.loaded.append(loaded)
        self._next_stride(span)
        self._judge()

    def _next_stride(self, span: float) -> None:
        self._span = span
        for sensor in self._sensors.values():
            sensor.quiet_steps += 1
            sensor.silence(span, self.checked)
            sensor.low, sensor.high = math.inf, -math.inf

    def _rolled_backwards(self, stance: Stance) -> bool:
        """Every forward gait, toe-walking too, leaves the floor from the toes."""
        if stance.strike == "heel" or stance.heel_only or stance.heel_peak < PRESS_SHARE * stance.toe_peak:
            return False
        toes_s, heel_s = stance.loaded_times(TOE), stance.loaded_times(HEEL)
        if stance.heel_down and heel_s[-1] - toes_s[-1] > TOE_FIRST_OFF_S:
            return True
        # A heel that sinks late looks the same, so this weaker sign counts only until the check has been passed.
        lag_s = sum(heel_s) / len(heel_s) - sum(toes_s) / len(toes_s)
        return not self.checked and len(heel_s) > 2 and lag_s > LATE_HEEL_SHARE * (toes_s[-1] - toes_s[0])

    def _judge(self) -> None:
        silences = [sensor.silence(self._span, self.checked) for sensor in self._sensors.values()]
        self.fault = silences[1] or silences[0]
        self._silent = self.fault is not None
        if self._silent:
            return
        if 2 * sum(self._backwards) > len(self._backwards):
            self.fault = f"Steps roll from toe to heel: the sensors may be swapped, or one reversed. {CHECK}"
        elif not self.checked and self._heel_rests_high:
            self.fault = f"The heel sensor reads a load in the air: it may be stuck or reversed. {CHECK}"
        elif not self.checked and 2 * sum(self._heel_only) > len(self._heel_only):
            self.fault = f"Only the heel sensor is loaded: the toe sensor may be loose, or the two swapped. {CHECK}"
