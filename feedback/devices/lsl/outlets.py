"""A walk as LSL streams: one for each site's samples, and one of step markers."""

import json
import logging
import math
import platform
import time
from typing import Any

import numpy as np

from feedback.channel_units import unit_of
from feedback.detect.step import Step
from feedback.errors import FeedbackError, lab_library
from feedback.samples import Samples, join

NAME = "GaitFeedback"
VERSION = 1  # of the streams' descriptions and the markers' fields
_RATE_FROM_S = 0.5  # a stream must state its rate, so it opens once this much signal has shown it
_OFFSET_WINDOW_S = 5.0
_TICK_S = 1e-6
_LINGER_S = 0.2
log = logging.getLogger(__name__)


class Outlets:
    """Takes times on the session's timeline, where the newest sample is now, and sends them on LSL's clock."""

    def __init__(self, *, simulated: bool) -> None:
        self._simulated = simulated
        self._pylsl = lab_library("pylsl", "LSL")
        try:
            self._steps = self._pylsl.StreamOutlet(self._info("steps", "Markers", 1, 0.0, "string"))
        except RuntimeError as error:
            raise FeedbackError("LSL cannot open a stream. Check the firewall, or run without --lsl.") from error
        self._outlets: dict[tuple[str, tuple[str, ...]], Any] = {}
        self._waiting: dict[tuple[str, tuple[str, ...]], list[Samples]] = {}
        self._sent_s: dict[str, float] = {}
        self._least_delays_s = [math.inf, math.inf]  # in the last window, and in this one
        self._window_ends_s = -math.inf

    def samples(self, block: Samples) -> None:
        block = block[np.isfinite(block.time_s)]
        if not len(block) or self._steps is None:
            return
        self._note_delay(float(block.time_s[-1]))
        key = block.site, block.channels
        if key not in self._outlets:
            waiting = self._waiting.setdefault(key, [])
            waiting.append(block)
            if abs(block.time_s[-1] - waiting[0].time_s[0]) < _RATE_FROM_S:
                return
            block = join(self._waiting.pop(key))
            self._outlets[key] = self._open(block)
        if outlet := self._outlets[key]:
            self._push(outlet, block)

    def step(self, step: Step) -> None:
        """Send a marker, stamped with the time at which the foot landed."""
        if self._steps is None:
            return
        fields = {"version": VERSION, "event": "step", "simulated": self._simulated}
        fields |= {"contact_s": step.contact_s, "reported_s": step.reported_s}
        fields |= {"contact_side": step.contact_side, "leg": step.leg, **step.measures}
        if min(self._least_delays_s) == math.inf:
            self._note_delay(step.reported_s)
        self._steps.push_sample([json.dumps(fields)], step.contact_s + min(self._least_delays_s))

    def close(self) -> None:
        if any(outlet and outlet.have_consumers() for outlet in (self._steps, *self._outlets.values())):
            time.sleep(_LINGER_S)  # an outlet drops what it has not yet sent
        self._steps = None
        self._outlets.clear()

    def _note_delay(self, newest_s: float) -> None:
        """The least recent delay is the offset between the clocks, free of the link's jitter."""
        clock_s = self._pylsl.local_clock()
        if clock_s >= self._window_ends_s:
            self._least_delays_s = [self._least_delays_s[1], math.inf]
            self._window_ends_s = clock_s + _OFFSET_WINDOW_S
        self._least_delays_s[1] = min(self._least_delays_s[1], clock_s - newest_s)

    def _push(self, outlet: Any, block: Samples) -> None:
        sent_s = self._sent_s.get(block.site, -math.inf)
        for stamp_s, row in zip(
            (block.time_s + min(self._least_delays_s)).tolist(), block.values.tolist(), strict=True
        ):
            sent_s = max(stamp_s, sent_s + _TICK_S)
            outlet.push_sample(row, sent_s)
        self._sent_s[block.site] = sent_s

    def _open(self, first: Samples) -> Any:
        spacing_s = float(np.median(np.diff(first.time_s)))
        rate_hz = round(1 / spacing_s) if spacing_s > 0 else 0
        info = self._info(first.site, "MoCap", len(first.channels), rate_hz, "double64")
        info.desc().append_child_value("site", first.site)
        channels = info.desc().append_child("channels")
        for name in first.channels:
            channels.append_child("channel").append_child_value("label", name).append_child_value("unit", unit_of(name))
        try:
            return self._pylsl.StreamOutlet(info)
        except RuntimeError:
            log.exception("An LSL stream would not open")  # feedback must go on without it
            return None

    def _info(self, what: str, kind: str, channels: int, rate_hz: float, form: str) -> Any:
        name = f"{NAME}-{what}"
        # With the same source id, a recorder carries on from one walk to the next; but not from real to simulated.
        source_id = f"{name}{'-simulated' * self._simulated}@{platform.node()}"
        info = self._pylsl.StreamInfo(name, kind, channels, rate_hz, form, source_id)
        info.desc().append_child_value("version", str(VERSION))
        info.desc().append_child_value("simulated", json.dumps(self._simulated))
        return info
