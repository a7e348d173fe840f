"""Steps from the peaks of forward acceleration, for a sensor worn with x forward and z up."""

from feedback.detect.base import Detector, Settings, Status
from feedback.detect.step import Step
from feedback.samples import ACC, FREE_ACC, G_MPS2, OTHER, Samples, Side


class PelvisDetector(Detector):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.restart("pelvis")

    def restart(self, site: str) -> list[Step]:
        self._last_s: float | None = None
        self._count = 0
        self._mean, self._smooth = [0.0, 0.0], [0.0, 0.0]
        self._peak, self._peak_s, self._sway, self._gained, self._size = 0.0, 0.0, 0.0, 0.0, 0.0
        return []

    def process(self, samples: Samples) -> list[Step]:
        if samples.site != "pelvis":
            return []
        self.status = Status("ready", "Sensor taken as worn with +x forward, +z up.")
        steps = []
        rows = samples.take(ACC if samples.has(ACC) else FREE_ACC).tolist()
        for time_s, row in zip(samples.time_s.tolist(), rows, strict=True):
            dt = 0.01 if self._last_s is None else time_s - self._last_s
            self._last_s = time_s
            self._count += 1
            for axis in (0, 1):
                self._mean[axis] += max(dt / 3, 1 / self._count) * (row[axis] - self._mean[axis])
                self._smooth[axis] += dt / (dt + 0.03) * (row[axis] - self._mean[axis] - self._smooth[axis])
            forward, left = self._smooth
            self.trace.append((time_s, forward, left))
            self._size += dt / 3 * (abs(forward) - self._size)
            if forward > 0:
                self._gained += forward * dt * G_MPS2
                self._sway += left * dt
                if forward > self._peak:
                    self._peak, self._peak_s = forward, time_s
            elif self._peak:
                if self._peak > max(0.04, 0.7 * self._size, float(self.settings["min_peak_g"])) and self._gained > 0.05:
                    side: Side = "left" if self._sway > 0 else "right"
                    measures = {"peak_g": self._peak, "speed_gained_mps": self._gained}
                    steps.append(Step(self._peak_s, time_s, side, OTHER[side], measures))
                self._peak = self._sway = self._gained = 0.0
        return steps
