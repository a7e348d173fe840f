"""What every simulated person offers. Simulated gait proves plumbing, never accuracy."""

from abc import ABC, abstractmethod

from feedback.coach.cue import Cue
from feedback.detect.base import Settings
from feedback.samples import Samples


class Wearer(ABC):
    """A seeded, simulated person with their sensors.

    Each module of wearers has `wearer(variant: str, side: Side, seed: int = 0) -> Wearer`. The variant is what
    follows `sim:`, usually nothing; the side is the affected one.
    """

    def __init__(self) -> None:
        self.settings: Settings = {}  # detector settings that fit the simulated equipment, such as its calibration
        self.resting = False  # set by the session: finish the step and stand still

    @abstractmethod
    def advance(self, seconds: float) -> list[Samples]:
        """The samples of the next stretch of time, a block for each site. Time starts at 0."""

    @abstractmethod
    def hear(self, cue: Cue) -> None:
        """Take in a cue that was given, and learn from it."""
