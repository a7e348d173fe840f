"""Zeroing the arm rests, and calibrating them with known weights."""

from typing import ClassVar

from feedback.detect.base import Settings
from feedback.detect.calibration import KG_PER_LB, MEASURE, KnownWeightsGuide, Reading
from feedback.detect.guide import Fit, Guide, Prompt
from feedback.detect.walker.arm_rest import OVERLOAD_COUNTS
from feedback.samples import LOADS, SIDES, Samples, Side, part_of

STEADY_KG = 0.3


class ZeroGuide(Guide):
    title = "Zero the arm rests"

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._readings: dict[Side, Reading] = {}
        self.prompt = Prompt(f"Take hands and bags off both arm rests, then press {MEASURE}.", buttons=(MEASURE,))

    def press(self, button: str, number: float | None = None) -> None:
        if button in self.prompt.buttons:
            self._readings = {side: Reading() for side in SIDES}
            self.prompt = Prompt("Measuring. Keep still.", progress=0.0)

    def feed(self, samples: Samples) -> None:
        if not self._readings or part_of(samples.site) != "walker" or not samples.has(LOADS):
            return
        for reading, counts in zip(self._readings.values(), samples.take(LOADS).T, strict=True):
            reading.add(samples.time_s, counts)
        if not all(reading.done for reading in self._readings.values()):
            self.prompt = Prompt(self.prompt.text, progress=self._readings["left"].progress)
            return
        readings, self._readings = self._readings, {}
        if problems := [problem for side in SIDES if (problem := self._problem(side, readings[side]))]:
            self.prompt = Prompt(" ".join(problems), "failed", buttons=(MEASURE,))
            return
        self.found = {f"{side}_zero_counts": reading.value for side, reading in readings.items()}
        self.prompt = Prompt("Both arm rests are zeroed.", "passed")

    def _problem(self, side: Side, reading: Reading) -> str:
        kg_per_count = abs(float(self.settings[f"{side}_kg_per_count"]))
        if abs(reading.value) >= OVERLOAD_COUNTS:
            return f"The {side} arm rest is at the end of its range: check its wires."
        if not reading.steady(STEADY_KG / kg_per_count if kg_per_count else 0.0):
            return f"The {side} arm rest's load was changing: let go of it and measure again."
        return ""


class WeightsGuide(KnownWeightsGuide):
    """Each side keeps a signed scale of its own, because a cell may be mounted either way up."""

    title = "Calibrate with known weights"
    part = "walker"
    sensors: ClassVar[dict[str, str]] = {"load_left": "left arm rest", "load_right": "right arm rest"}

    @property
    def unit(self) -> str:
        return str(self.settings["units"])

    def overloaded(self, reading: float) -> bool:
        return abs(reading) >= OVERLOAD_COUNTS

    def keep(self, channel: str, fit: Fit) -> dict[str, float | str]:
        side = channel.removeprefix("load_")
        kg_per_count = fit.slope * (KG_PER_LB if self.unit == "lb" else 1.0)
        return {f"{side}_kg_per_count": kg_per_count, f"{side}_zero_counts": fit.points[0][0]}
