"""Detector and coach, joined. It has no I/O and no clock, so a saved walk gives the same steps and cues again."""

import logging
import math
from typing import Any, Literal

from feedback.coach.coach import Coach
from feedback.coach.events import Event, Output
from feedback.coach.profile import Goal
from feedback.coach.visit import Visit
from feedback.detect.registry import get_mode
from feedback.samples import Samples

Command = Literal["pause", "next_phase", "end", "mark", "move_target", "set_goal", "setting", "zero", "clear", "signal"]
log = logging.getLogger(__name__)


class Engine:
    def __init__(self, visit: Visit) -> None:
        self.mode = get_mode(visit.profile.mode)
        self.detector = self.mode.new_detector(visit.settings)
        self.coach = Coach(visit.profile, visit.affected)
        self.blocks = 0
        self._signal_ok = True
        self._newest_s: dict[str, float] = {}

    def feed(self, samples: Samples) -> list[Output]:
        self.blocks += 1
        self._note_gaps(samples)
        try:
            steps = self.detector.feed(samples)
        except Exception as error:
            log.exception("The detector failed")
            self.detector, steps = self.mode.new_detector(self.detector.settings), []
            self.coach.clear()
            self._log(Event(self.coach.protocol.time_s, "fault", {"error": type(error).__name__}))
        self._update_trust()
        for step in steps:
            self.coach.take(step)
        self.coach.advance(self._newest_s.get(samples.site, 0.0))
        return self._take_outputs()

    def command(self, name: Command, **arguments: Any) -> list[Output]:
        """Carry out a command, and log it with its place among the blocks.

        | Command                            | Arguments                                           |
        |------------------------------------|-----------------------------------------------------|
        | `pause`                            | `paused`                                            |
        | `next_phase`, `end`, `zero`, `clear` |                                                   |
        | `mark`                             | `text`                                              |
        | `move_target`                      | `leg`, `notches` (up is positive)                   |
        | `set_goal`                         | `leg`, `goal` (a Goal's fields)                     |
        | `setting`                          | `key`, `value`                                      |
        | `signal`                           | `ok`: whether samples come, whole and on time       |
        """
        coach, first = self.coach, len(self.coach.outputs)
        match name:
            case "pause":
                coach.protocol.paused = arguments["paused"]
                coach.clear()
            case "next_phase":
                coach.next_phase()
            case "end":
                coach.finish()
            case "move_target":
                coach.move_target(arguments["leg"], arguments["notches"])
            case "set_goal":
                coach.set_goal(arguments["leg"], Goal.parse(arguments["goal"]))
            case "setting":
                self.detector.settings = self.mode.complete(
                    self.detector.settings | {arguments["key"]: arguments["value"]}
                )
            case "zero":
                self.detector.zero()
            case "clear":
                self.detector.trace.clear()
                coach.clear()
            case "signal":
                self._signal_ok = arguments["ok"]
                self._update_trust()
        data = {"name": name, "arguments": arguments, "block": self.blocks}
        coach.outputs.insert(first, Event(coach.protocol.time_s, "command", data))
        return self._take_outputs()

    def _update_trust(self) -> None:
        self.coach.trusted = self._signal_ok and self.detector.status.state != "blocked"
        if not self.coach.trusted:
            self.coach.clear()

    def _note_gaps(self, samples: Samples) -> None:
        newest_s = self._newest_s.get(samples.site)
        for time_s in filter(math.isfinite, samples.time_s.tolist()):
            if newest_s is not None and time_s - newest_s > self.detector.max_gap_s:
                self._log(Event(time_s, "gap", {"site": samples.site, "from_s": newest_s}))
            self._newest_s[samples.site] = newest_s = time_s

    def _log(self, event: Event) -> None:
        self.coach.outputs.append(event)

    def _take_outputs(self) -> list[Output]:
        outputs, self.coach.outputs = self.coach.outputs, []
        return outputs
