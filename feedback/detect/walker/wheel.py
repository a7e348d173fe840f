"""Distance and speed from the magnets on a wheel. A reed switch cannot tell direction, so backwards counts too."""

import math
from bisect import bisect_right
from collections import deque

KEPT_S = 12.0  # two of the slowest strides
SPEED_OVER_S = 1.5  # about a stride, because a walker moves in surges
STOPPED_S = 2.0  # with no magnet for this long the walker stands
FASTEST_MPS = 4.0  # a count that gains more is a garbled one
COUNTER = 2**32


class Wheel:
    def __init__(self, circumference_m: float, magnets: float) -> None:
        self.distance_m = 0.0
        self._pulse_m = circumference_m / magnets
        self._pulses: deque[tuple[float, float]] = deque()  # when magnets passed, and the distance by then
        self._last: tuple[float, float] | None = None

    def push(self, time_s: float, count: float) -> None:
        """Take the running count. Lost frames lose no distance, and a node that starts again adds none."""
        last, self._last = self._last, (time_s, count)
        if last is None:
            return
        gained_m = (count - last[1]) % COUNTER * self._pulse_m
        if 0 < gained_m <= FASTEST_MPS * max(time_s - last[0], 0.0) + 2 * self._pulse_m:
            self.distance_m += gained_m
            self._pulses.append((time_s, self.distance_m))
            while time_s - self._pulses[0][0] > KEPT_S:
                self._pulses.popleft()

    def forget_times(self) -> None:
        self._pulses.clear()

    @property
    def heard(self) -> bool:
        return self._last is not None

    @property
    def moved_s(self) -> float:
        """When a magnet last passed."""
        return self._pulses[-1][0] if self._pulses else -math.inf

    def speed_mps(self, now_s: float) -> float:
        idle_s = now_s - self.moved_s
        if idle_s > STOPPED_S or len(self._pulses) < 2:
            return 0.0
        first = max(bisect_right(self._pulses, (self.moved_s - SPEED_OVER_S, math.inf)) - 1, 0)
        start_s, start_m = self._pulses[first]
        speed_mps = (self.distance_m - start_m) / (self.moved_s - start_s)
        return min(speed_mps, self._pulse_m / idle_s) if idle_s > 0 else speed_mps

    def travel_m(self, start_s: float, end_s: float) -> float | None:
        """How far the wheel rolled between two recent times, placing each between the magnets around it."""
        start_m, end_m = self._position_m(start_s), self._position_m(end_s)
        return None if start_m is None or end_m is None or end_m <= start_m else end_m - start_m

    def _position_m(self, time_s: float) -> float | None:
        index = bisect_right(self._pulses, (time_s, math.inf))
        if index == 0:
            return None
        before_s, before_m = self._pulses[index - 1]
        if index == len(self._pulses):
            return before_m + min(self.speed_mps(before_s) * (time_s - before_s), self._pulse_m)
        after_s, after_m = self._pulses[index]
        return before_m + (after_m - before_m) * (time_s - before_s) / (after_s - before_s)
