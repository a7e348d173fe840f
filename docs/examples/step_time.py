"""A new training mode: quicker steps. Run `python step_time.py run --profile step-time.yaml`."""

from collections.abc import Mapping

import feedback
from feedback.cli import main


class StepTimeDetector(feedback.Detector):
    """Times each step from the other foot's landing, with the contacts that the pelvis detector finds."""

    def __init__(self, settings: Mapping[str, float | str]) -> None:
        super().__init__(settings)
        self._pelvis = feedback.new_detector("pelvis")
        self._last: feedback.Step | None = None

    def process(self, samples: feedback.Samples) -> list[feedback.Step]:
        steps = []
        for step in self._pelvis.feed(samples):
            if self._last is None or step.contact_s > self._last.contact_s:  # not a fuller version of an earlier one
                steps.append(self._timed(step))
                self._last = step
        self.status = self._pelvis.status
        return steps

    def restart(self, site: str) -> list[feedback.Step]:
        self._last = None  # never time a step across a gap in the signal
        return []

    def _timed(self, step: feedback.Step) -> feedback.Step:
        last, seconds = self._last, None  # unknown, unless the feet surely took turns
        if last and {last.contact_side, step.contact_side} == {"left", "right"} and step.contact_s - last.contact_s < 3:
            seconds = step.contact_s - last.contact_s
        return feedback.Step(step.contact_s, step.reported_s, step.contact_side, step.contact_side, {"step_s": seconds})


feedback.register_mode(
    feedback.Mode(
        name="step-time",
        title="Step time",
        detector=StepTimeDetector,
        measures=(feedback.Measure(name="step_s", label="Step time", unit="s", scale=(0, 1.2), digits=2),),
        parts=("pelvis",),
        wearer="pelvis",
    )
)

if __name__ == "__main__":
    main()
