"""Sources with no device behind them: `sim` and `replay:FILE`, played at any speed."""

import heapq
import importlib
import math
import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from feedback.coach.cue import Cue
from feedback.devices.source import Link, Source, Wanted, now_s
from feedback.errors import FeedbackError
from feedback.samples import SIDES, Samples, with_side
from feedback.simulate.wearer import Wearer

TICK_S = 0.01
LONGEST_SLICE_S = 0.5  # of signal at a time, however high the speed, so that a simulated wearer hears cues in time
LONGEST_WAIT_S = 3.0  # a longer hole in a recording is played as this long


class Playback(Source):
    """Hands on a slice of signal for each tick of the clock. After a stall it carries on; it never catches up."""

    live = False

    def __init__(self, name: str, speed: float) -> None:
        super().__init__(name)
        self._speed = speed
        self._slice_s = min(TICK_S * speed, LONGEST_SLICE_S)

    @abstractmethod
    def next_slice(self, seconds: float) -> list[Samples] | None:
        """The next stretch of signal, or None at its end."""

    def serve(self) -> None:
        self.links = (Link(self.name, "connected"),)
        due_s = now_s()
        while not self.closing.is_set():
            blocks = self.next_slice(self._slice_s)
            if blocks is None:
                self.finished = True
                return
            for block in blocks:
                if len(block):
                    self.deliver(block)
            if math.isfinite(self._speed):
                due_s = max(due_s + self._slice_s / self._speed, now_s() - 10 * TICK_S)
                self.closing.wait(due_s - now_s())


class Simulation(Playback):
    simulated = True

    def __init__(self, variant: str, wanted: Wanted, speed: float) -> None:
        super().__init__("Simulated walker", speed)
        if wanted.mode.wearer is None:
            raise FeedbackError(f"The {wanted.mode.name} mode has no simulated wearer. Choose a device or a recording.")
        module = importlib.import_module(f"feedback.simulate.{wanted.mode.wearer}")
        self._wearer: Wearer = module.wearer(variant, wanted.side)
        self.settings = self._wearer.settings

    def next_slice(self, seconds: float) -> list[Samples]:
        return self._wearer.advance(seconds)

    def hear(self, cue: Cue) -> None:
        self._wearer.hear(cue)

    def rest(self, resting: bool) -> None:
        self._wearer.resting = resting


class Replay(Playback):
    """Plays the files of one walk together, on their own clocks."""

    def __init__(self, paths: Sequence[Path], wanted: Wanted, speed: float) -> None:
        from feedback.records.read import read_recording

        super().__init__("Recording", speed)
        recordings = [read_recording(path, part=_part_named(path, wanted)) for path in paths]
        self.settings = {name: value for recording in recordings for name, value in recording.settings.items()}
        self.assumptions = tuple(text for recording in recordings for text in recording.assumptions)
        streams = [_sided(recording.blocks(), path, wanted) for recording, path in zip(recordings, paths, strict=True)]
        self._coming = heapq.merge(*streams, key=lambda block: block.time_s[0])
        self._next: Samples | None = None
        self._playing: list[Samples] = []
        self._time_s = -math.inf

    def next_slice(self, seconds: float) -> list[Samples] | None:
        try:
            return self._cut(seconds)
        except FeedbackError as error:
            self.links = (Link(self.name, "lost", str(error)),)
            return None

    def _cut(self, seconds: float) -> list[Samples] | None:
        self._next = self._next or next(self._coming, None)
        starts_s = [block.time_s[0] for block in (*self._playing, self._next) if block]
        if not starts_s:
            self.links = (Link(self.name, "ended", "The recording has ended."),)
            return None
        first_s = min(starts_s)
        self._time_s = seconds + (first_s if self._time_s == -math.inf else max(self._time_s, first_s - LONGEST_WAIT_S))
        while self._next and not self._next.time_s[0] >= self._time_s:
            self._playing.append(self._next)
            self._next = next(self._coming, None)
        ends = [int(np.searchsorted(block.time_s, self._time_s)) for block in self._playing]
        due = [block[:end] for block, end in zip(self._playing, ends, strict=True)]
        self._playing = [block[end:] for block, end in zip(self._playing, ends, strict=True) if end < len(block)]
        return due


def _words(text: str) -> list[str]:
    return re.findall("[a-z]+", text.lower())


def _part_named(path: Path, wanted: Wanted) -> str:
    """The part that a file's name gives, as in `thigh.csv`, or else the mode's first."""
    parts = (*wanted.mode.parts, *wanted.mode.optional_parts)
    return next((word for word in reversed(_words(path.stem)) if word in parts), parts[0])


def _sided(blocks: Iterator[Samples], path: Path, wanted: Wanted) -> Iterator[Samples]:
    """Give a side to sites with none: the one in the file's or its folder's name, or else the affected one."""
    words = _words(f"{path.parent.name} {path.stem}")
    named = next((side for word in reversed(words) for side in SIDES if word == side), wanted.side)
    for block in blocks:
        if len(block):
            yield Samples(with_side(block.site, named), block.channels, block.time_s, block.values)
