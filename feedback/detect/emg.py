"""Calf activity in each stance, from raw EMG or from its envelope.

In cerebral palsy the calf is too active early in stance and too weak at push-off, so the two halves of the stance
are measured apart, and their ratio is the double-bump index (after Flux 2023). Values are in the sensor's units, and
compare only within one placement of the electrodes.
"""

from collections import deque
from dataclasses import dataclass
from statistics import median

import numpy as np

from feedback.samples import Array

KINDS = ("auto", "envelope", "raw")
MEMORY_S = 4.5  # the longest stance and the swing before it
SWING_S = 0.4  # before the landing: where the calf's resting level is sought
DRIFT_S = 0.025  # taking away a mean this long removes offset and movement artefact, below about 20 Hz
SMOOTH_S = 0.05
RAW_ROUGHNESS = 0.3  # raw EMG keeps more than this share of its spread when the drift is taken away
SLOW_HZ, SLOW_RAW_ROUGHNESS = 80, 0.55  # an envelope that is sampled slowly looks rougher
ACTIVE_RATIO = 1.0  # a working calf's raw EMG exceeds its rest by this much; less means a loose electrode
CLIPPED_SHARE = 0.05
COMPARED_STEPS = 5
CALMER_SHARE = 0.95


@dataclass(frozen=True, slots=True)
class CalfActivity:
    """One stance's EMG, above the resting level."""

    area: float  # units x seconds
    early: float  # the mean over the first half
    push_off: float  # the mean over the second half
    clipped: bool
    calmer: bool  # early stance was quieter than in the last few steps

    @property
    def ratio(self) -> float | None:
        return self.early / self.push_off if self.push_off > 0 else None


def _moving_mean(values: Array, width: int) -> Array:
    half = max(width // 2, 1)
    return np.convolve(np.pad(values, half, mode="edge"), np.full(2 * half + 1, 1 / (2 * half + 1)), mode="valid")


def _without_drift(values: Array, rate_hz: float) -> Array:
    return values - _moving_mean(values, round(DRIFT_S * rate_hz))


def looks_raw(values: Array, rate_hz: float) -> bool:
    """Raw EMG swings from sample to sample; an envelope is smooth."""
    roughness = RAW_ROUGHNESS if rate_hz >= SLOW_HZ else SLOW_RAW_ROUGHNESS
    return bool(_without_drift(values, rate_hz).std() > roughness * values.std())


def envelope(values: Array, rate_hz: float, raw: bool) -> Array:
    """The size of the activity. Raw EMG is freed of drift, rectified and smoothed; an envelope is one already."""
    return _moving_mean(np.abs(_without_drift(values, rate_hz)), round(SMOOTH_S * rate_hz)) if raw else values


def clipped_share(values: Array) -> float:
    """The share of samples that repeat the greatest value, as they do when the amplifier or converter is full."""
    return float(np.count_nonzero(values == values.max()) - 1) / len(values)


class Calf:
    """Remembers the last seconds of one calf's EMG, and measures each stance once it is over."""

    def __init__(self, kind: str = "auto") -> None:
        self._kind = kind
        self._samples: deque[tuple[float, float]] = deque()
        self._raw_votes: deque[bool] = deque(maxlen=15)
        self._raw = kind == "raw"
        self._rests: deque[float] = deque(maxlen=COMPARED_STEPS)
        self._past: deque[CalfActivity] = deque(maxlen=COMPARED_STEPS)

    def push(self, time_s: float, value: float) -> None:
        self._samples.append((time_s, value))
        while time_s - self._samples[0][0] > MEMORY_S:
            self._samples.popleft()

    def restart(self) -> None:
        self._samples.clear()

    def measure(self, contact_s: float, off_s: float) -> CalfActivity | None:
        """The activity between a landing and its lift-off, or None if the electrodes picked up no muscle."""
        times_s, values = np.array([row for row in self._samples if row[0] >= contact_s - SWING_S]).reshape(-1, 2).T
        middle_s = (contact_s + off_s) / 2
        first, second = (times_s >= contact_s) & (times_s < middle_s), (times_s >= middle_s) & (times_s < off_s)
        if min(first.sum(), second.sum()) < 2 or values.min() == values.max():
            return None
        rate_hz = (len(times_s) - 1) / (times_s[-1] - times_s[0])
        self._choose_kind(values, rate_hz)
        size = envelope(values, rate_hz, self._raw)
        rest = float(np.sort(size)[len(size) // 10])
        means = float(size[first].mean()), float(size[second].mean())
        if max(means) - rest <= (rest * ACTIVE_RATIO if self._raw else 2 * _without_drift(values, rate_hz).std()):
            return None
        self._rests.append(rest)
        early, push_off = (max(mean - median(self._rests), 0.0) for mean in means)
        clipped = clipped_share(values[first | second]) >= CLIPPED_SHARE
        area = (early + push_off) / 2 * (off_s - contact_s)
        activity = CalfActivity(area, early, push_off, clipped, not clipped and self._calmer(early, push_off))
        self._past.append(activity)
        return activity

    def _choose_kind(self, values: Array, rate_hz: float) -> None:
        if self._kind != "auto":
            return
        self._raw_votes.append(looks_raw(values, rate_hz))
        raw = 2 * sum(self._raw_votes) > len(self._raw_votes)
        if raw != self._raw:
            self._raw = raw
            self._rests.clear()
            self._past.clear()

    def _calmer(self, early: float, push_off: float) -> bool:
        """Less EMG is no goal in itself: a push-off that fades too earns nothing."""
        return (
            len(self._past) >= 3
            and early < CALMER_SHARE * median(past.early for past in self._past)
            and push_off > 0.6 * median(past.push_off for past in self._past)
        )
