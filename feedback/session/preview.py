"""The live signal before a walk: for the set-up screen and its guided checks. Nothing is recorded."""

import threading

from feedback.detect.base import Settings, Status
from feedback.detect.guide import Guide
from feedback.samples import Samples
from feedback.session.rig import Rig


class Preview:
    def __init__(self, rig: Rig, settings: Settings) -> None:
        self.rig = rig
        self.detector = rig.wanted.mode.new_detector(settings)
        self.guide: Guide | None = None
        self.steps = 0
        self._lock = threading.Lock()
        rig.listen(self._feed)

    def status(self) -> Status:
        """The walk can start unless this is `blocked`."""
        trouble = self.rig.trouble()
        return Status("blocked", trouble) if trouble else self.detector.status

    def use(self, settings: Settings) -> None:
        """Carry on with other settings. Raises FeedbackError for a faulty one."""
        detector = self.rig.wanted.mode.new_detector(settings)
        with self._lock:
            self.detector = detector

    def start_guide(self, kind: type[Guide] | None) -> None:
        with self._lock:
            self.guide = kind(self.detector.settings) if kind else None

    def press(self, button: str, number: float | None = None) -> None:
        with self._lock:
            if self.guide:
                self.guide.press(button, number)

    def _feed(self, samples: Samples) -> None:
        with self._lock:
            self.steps += sum(step.final for step in self.detector.feed(samples))
            if self.guide:
                self.guide.feed(samples)
