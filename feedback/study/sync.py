"""The offset and drift between the sensor's clock and the lab's, from the acceleration that both saw.

All three axes are compared through a fitted linear map, so neither the mounting nor the detector plays a part.
One stride is much like the next, and only their small differences tell the true match from those a stride away.
So the best match must beat each rival window by window, or it is refused.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.optimize import minimize
from scipy.signal import find_peaks

from feedback.errors import FeedbackError
from feedback.samples import Array
from feedback.study.signals import filtered, resampled

MAX_DRIFT = 0.005  # 5000 ppm: crystals stay within 100, and a rate that is only nominal within this
HINT_REACH_S = 0.25  # under half a step, so that one match alone is in reach of --offset
_RATE_HZ = 50.0
_BAND_HZ = (0.5, 6.0)
_SEARCHED_S = 60.0  # of the shorter signal, for the first match; it is then refined on all
_SMEAR_S = 0.04  # between neighbouring drifts of the search, over that stretch
_LEAST_OVERLAP_S = 8.0
_RIVALS = 8
_WINDOW_S = 2.0
_LEAST_Z = 5.0
_LEAST_GAIN = 0.05  # a rival's misfit must be this much larger, on average
_MOST_MISFIT = 0.6  # the share of one signal that the other may leave unexplained


@dataclass(frozen=True, slots=True)
class Sync:
    offset_s: float  # the sensor's time at the lab's first frame
    drift: float  # how much faster the sensor's clock runs, as a share

    def sensor_s(self, lab_s: Array) -> Array:
        return self.offset_s + (1 + self.drift) * lab_s

    def lab_s(self, sensor_s: Array) -> Array:
        return (sensor_s - self.offset_s) / (1 + self.drift)

    def inverse(self) -> "Sync":
        return Sync(-self.offset_s / (1 + self.drift), 1 / (1 + self.drift) - 1)


@dataclass(frozen=True, slots=True)
class _Signal:
    time_s: Array
    values: Array

    def middle(self, length_s: float) -> "_Signal":
        kept = np.abs(self.time_s - self.time_s.mean()) <= length_s / 2
        return _Signal(self.time_s[kept], self.values[kept])

    def at(self, time_s: Array) -> Array:
        return np.column_stack([np.interp(time_s, self.time_s, axis, np.nan, np.nan) for axis in self.values.T])


def synchronise(sensor_s: Array, sensor_g: Array, lab_s: Array, lab_g: Array, hint_s: float | None = None) -> Sync:
    """Match two three-axis accelerations. `hint_s` is the offset to within HINT_REACH_S, if it is known."""
    sensor, lab = _prepared(sensor_s, sensor_g), _prepared(lab_s, lab_g)
    # Below, a Sync leads from the shorter signal's time to the longer's.
    swapped = len(sensor.time_s) < len(lab.time_s)
    short, long = (sensor, lab) if swapped else (lab, sensor)
    searched = short.middle(_SEARCHED_S)

    def as_users(match: Sync) -> Sync:
        return match.inverse() if swapped else match

    matches = _search(searched, long, hint_s, swapped)
    if not matches:
        raise FeedbackError(_NO_MATCH if hint_s is None else f"At --offset {hint_s:g} the files overlap too little.")
    matches = [_refined(match, searched, long) for match in matches]
    length_s = _SEARCHED_S
    while length_s < np.ptp(short.time_s):
        length_s *= 3
        matches = [_refined(match, short.middle(length_s), long) for match in matches]
    best, *rivals = sorted(matches, key=lambda match: _misfit(match, short, long))
    if _misfit(best, short, long) > _MOST_MISFIT or abs(best.drift) > 1.5 * MAX_DRIFT:
        raise FeedbackError(_NO_MATCH)
    if hint_s is not None:
        return as_users(best)
    for rival in rivals:
        apart_s = abs(np.mean(rival.sensor_s(short.time_s) - best.sensor_s(short.time_s)))
        if apart_s > HINT_REACH_S / 2 and not _beats(best, rival, short, long):
            raise FeedbackError(
                f"The match is ambiguous: offsets of {as_users(best).offset_s:.2f} s and "
                f"{as_users(rival).offset_s:.2f} s fit about as well. A very steady walk does this, as do files from "
                f"different trials. Give the sensor's time at the lab's first frame with --offset, to within "
                f"{HINT_REACH_S:g} s, or record again with a stamp or a standing start in both files."
            )
    return as_users(best)


_NO_MATCH = (
    "The sensor and the marker do not show the same movement. Check that both files are from one trial, that they "
    "overlap for half of the shorter one, and that the sensor's rate is right."
)


def _prepared(time_s: Array, values: Array) -> _Signal:
    grid_s = np.arange(time_s[0], time_s[-1], 1 / (4 * _RATE_HZ))  # finer at first, so that nothing aliases
    if len(grid_s) < 4 * _RATE_HZ * _LEAST_OVERLAP_S:
        raise FeedbackError(f"The recording is shorter than {_LEAST_OVERLAP_S:g} s. Give a whole trial.")
    smooth = filtered(resampled(time_s, values, grid_s, 0.1), 4 * _RATE_HZ, _BAND_HZ[1], _BAND_HZ[0])
    return _Signal(grid_s[::4], smooth[::4])


def _search(short: _Signal, long: _Signal, hint_s: float | None, swapped: bool) -> list[Sync]:
    """The best local maxima of the normalised cross-covariance, over every offset and a grid of drifts."""
    start_s, length_s = short.time_s[0], float(np.ptp(short.time_s))
    size = next_fast_len(len(long.values) + 2 * len(short.values), real=True)
    long_parts = _spectra(long.values, size)
    shifts = np.arange(-len(short.values), len(long.values))
    landing_s = long.time_s[0] + shifts / _RATE_HZ  # where the short signal's start falls in the long one
    best_scores, best_drifts = np.zeros(len(shifts)), np.zeros(len(shifts))
    for drift in np.linspace(-MAX_DRIFT, MAX_DRIFT, 2 * int(MAX_DRIFT * length_s / _SMEAR_S) + 3):
        stretched = short.at(start_s + (short.time_s - start_s) / (1 + drift))
        scores = _scores(_spectra(stretched, size), long_parts, size, np.isfinite(stretched[:, 0]).sum())[shifts]
        best_drifts[scores > best_scores] = drift
        best_scores = np.maximum(scores, best_scores)
    peaks, _ = find_peaks(best_scores, distance=HINT_REACH_S * _RATE_HZ)
    matches = [
        Sync(landing_s[peak] - (1 + best_drifts[peak]) * start_s, best_drifts[peak])
        for peak in peaks[np.argsort(-best_scores[peaks])]
    ]
    if hint_s is None:
        return matches[: 1 + _RIVALS]
    return [
        match for match in matches if abs((match.inverse() if swapped else match).offset_s - hint_s) <= HINT_REACH_S
    ]


def _spectra(values: Array, size: int) -> np.ndarray:
    """Of the three axes, then of their energy, then of whether they are known."""
    known = np.isfinite(values.sum(axis=1))
    values = np.where(known[:, None], values, 0)
    return rfft(np.vstack([values.T, (values**2).sum(axis=1), known]), size)


def _scores(short: np.ndarray, long: np.ndarray, size: int, short_count: int) -> Array:
    def sums(first: int, second: int) -> Array:
        return irfft(short[first].conj() * long[second], size)

    shared = sum(sums(first, second) ** 2 for first in range(3) for second in range(3))
    energies = sums(3, 4) * sums(4, 3)
    enough = (sums(4, 4) >= max(0.45 * short_count, _LEAST_OVERLAP_S * _RATE_HZ * 0.9)) & (energies > 1e-6)
    return np.where(enough, shared / np.maximum(energies, 1e-6), 0)


def _residuals(match: Sync, short: _Signal, long: _Signal) -> tuple[Array, float]:
    """The squared error at each of the short signal's times, NaN where they do not overlap, and its mean share."""
    other = long.at(match.sensor_s(short.time_s))
    known = np.isfinite(other[:, 0] + short.values[:, 0])
    errors = np.full(len(known), np.nan)
    if known.sum() < _RATE_HZ or not short.values[known].any():
        return errors, 1.0
    ours, theirs = short.values[known], other[known]
    mapping = np.linalg.lstsq(theirs.T @ theirs, theirs.T @ ours, rcond=1e-9)[0]
    errors[known] = ((ours - theirs @ mapping) ** 2).sum(axis=1)
    return errors, float(errors[known].sum() / (ours**2).sum())


def _misfit(match: Sync, short: _Signal, long: _Signal) -> float:
    return _residuals(match, short, long)[1]


def _refined(match: Sync, short: _Signal, long: _Signal) -> Sync:
    """Move where the short signal's two ends fall, which unlike offset and drift are nearly independent."""
    ends_s = short.time_s[[0, -1]]

    def through(landings_s: Array) -> Sync:
        pace = (landings_s[1] - landings_s[0]) / (ends_s[1] - ends_s[0])
        return Sync(float(landings_s[0] - pace * ends_s[0]), float(pace - 1))

    start = match.sensor_s(ends_s)
    options = {"initial_simplex": start + np.array([[0, 0], [0.01, 0], [0, 0.01]]), "xatol": 2e-4, "fatol": 1e-3}
    return through(
        minimize(lambda at: _misfit(through(at), short, long), start, method="Nelder-Mead", options=options).x
    )


def _beats(best: Sync, rival: Sync, short: _Signal, long: _Signal) -> bool:
    """Whether the rival's misfit is larger by more than the scatter between windows could explain."""
    (ours, our_misfit), (theirs, their_misfit) = _residuals(best, short, long), _residuals(rival, short, long)
    rows = round(_WINDOW_S * _RATE_HZ)
    pairs = np.column_stack([ours, theirs])
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    windows = pairs[: len(pairs) // rows * rows].reshape(-1, rows, 2).sum(axis=1) + 1e-12
    if len(windows) < 4:  # they lie at opposite ends
        return their_misfit > 2 * our_misfit
    gains = np.log(windows[:, 1] / windows[:, 0])
    scatter = 1.4826 * np.median(np.abs(gains - np.median(gains)))  # robust, so that one stamp can settle the match
    return bool(gains.mean() > max(_LEAST_GAIN, _LEAST_Z * scatter / np.sqrt(len(gains))))
