"""The clocks are matched to a few milliseconds, or the match is refused: never a stride off."""

import numpy as np
import pytest

from feedback.errors import FeedbackError
from feedback.study.signals import filtered
from feedback.study.sync import synchronise
from tests.study.lab_maker import simulated_walk
from tests.support import shared

WALK = simulated_walk(100)


def seen(time_s, acc_g, offset_s, drift, seconds, noise_g=0.02, seed=0):
    """What a lab at 120 Hz sees: the same acceleration, on another clock, with noise in the band of gait."""
    lab_s = np.arange(seconds * 120) / 120
    lab_g = np.column_stack([np.interp(offset_s + (1 + drift) * lab_s, time_s, axis) for axis in acc_g.T])
    noise = filtered(np.random.default_rng(seed).normal(size=lab_g.shape), 120, 6)
    return lab_s, lab_g + noise * noise_g / noise.std()


def largest_error_s(sync, offset_s, drift, span_s):
    ends_s = np.array(span_s, dtype=float)
    return np.abs(sync.sensor_s(ends_s) - (offset_s + (1 + drift) * ends_s)).max()


@pytest.mark.parametrize(
    ("offset_s", "drift", "seconds", "sensor_span_s"),
    [
        (7.31, 0, 40, (0, 100)),
        (3.2, 150e-6, 90, (0, 100)),
        (11.0, -4000e-6, 80, (0, 100)),
        (2.0, 1000e-6, 90, (30, 70)),  # the lab started first and stopped last
        (40.0, 0, 50, (10, 75)),  # they overlap in part
    ],
)
def test_offset_and_drift_are_found(offset_s, drift, seconds, sensor_span_s):
    kept = (WALK.time_s >= sensor_span_s[0]) & (WALK.time_s < sensor_span_s[1])
    turned_g = WALK.values[kept][:, [2, 0, 1]] * [1, -1, -1]
    sync = synchronise(WALK.time_s[kept], turned_g, *seen(WALK.time_s, WALK.values[:, :3], offset_s, drift, seconds))
    overlap_s = np.clip(np.array(sensor_span_s) - offset_s, 0, seconds)
    assert largest_error_s(sync, offset_s, drift, overlap_s) < 0.003
    assert sync.drift == pytest.approx(drift, abs=1e-4)


def test_holes_in_both_signals_do_no_harm():
    lab_s, lab_g = seen(WALK.time_s, WALK.values[:, :3], 20, 2e-4, 50)
    lab_g[2000:2300] = np.nan
    kept = (WALK.time_s < 50) | (WALK.time_s > 53)
    sync = synchronise(WALK.time_s[kept], WALK.values[kept, :3], lab_s, lab_g)
    assert largest_error_s(sync, 20, 2e-4, (0, 50)) < 0.003


def steady_pair(stamp_g=0.0):
    """Two takes of a walk whose strides are all alike, so that they share no noise."""
    sensor, lab = (simulated_walk(70, seed, variability=0) for seed in (1, 2))
    for walk in (sensor, lab):
        walk.values[:, 2] += stamp_g * np.exp(-(((walk.time_s - 30) / 0.08) ** 2))
    return sensor.time_s[500:], sensor.values[500:, :3], *seen(lab.time_s, lab.values[:, :3], 17.3, 2e-4, 30)


def test_a_steady_walk_is_refused_as_ambiguous():
    with pytest.raises(FeedbackError, match=r"ambiguous.*--offset"):
        synchronise(*steady_pair())


@pytest.mark.parametrize("seed", range(4))
def test_files_that_begin_and_end_together_do_not_match_by_their_ends(seed):
    sensor, lab = (simulated_walk(55, seed + more, variability=0) for more in (0, 100))
    seen_in_lab = seen(lab.time_s, lab.values[:, :3], 6.3, 2e-4, 45, 0.005, seed)
    with pytest.raises(FeedbackError, match="ambiguous"):
        synchronise(sensor.time_s[500:5000], sensor.values[500:5000, :3], *seen_in_lab)


def test_a_rough_offset_or_a_stamp_settles_a_steady_walk():
    assert largest_error_s(synchronise(*steady_pair(), hint_s=17.45), 17.3, 2e-4, (0, 30)) < 0.004
    assert largest_error_s(synchronise(*steady_pair(stamp_g=1.0)), 17.3, 2e-4, (0, 30)) < 0.004


def test_an_offset_that_is_a_stride_out_is_refused():
    lab = seen(WALK.time_s, WALK.values[:, :3], 7.3, 0, 40)
    stride_s = WALK.steps[12][0] - WALK.steps[10][0]
    with pytest.raises(FeedbackError, match=r"match clearly at 7\.30 s"):
        synchronise(WALK.time_s, WALK.values[:, :3], *lab, 7.3 + stride_s)


def test_an_offset_beyond_the_files_is_refused():
    with pytest.raises(FeedbackError, match="overlap too little"):
        synchronise(*steady_pair(), hint_s=500)


@pytest.mark.parametrize("seed", range(1, 5))
def test_another_trial_is_refused(seed):
    other = simulated_walk(50, seed)
    with pytest.raises(FeedbackError, match="trial"):
        synchronise(WALK.time_s, WALK.values[:, :3], *seen(other.time_s, other.values[:, :3], 5, 0, 40))


def test_a_sensor_that_lay_still_is_refused():
    with pytest.raises(FeedbackError, match="same movement"):
        synchronise(WALK.time_s, WALK.values[:, :3] * 0 + 1, *seen(WALK.time_s, WALK.values[:, :3], 5, 0, 40))


def test_a_stroke_walk_matches_itself_and_not_the_same_persons_next():
    paths = sorted(shared("data/pelvis").glob("treadmill_p04*/imu.csv"))
    first, second = (np.loadtxt(path, delimiter=",", skiprows=1)[:, :4] for path in paths[:2])
    lab = seen(first[:, 0], first[:, 1:], 23.4, 3e-4, 60, noise_g=0.04)
    assert largest_error_s(synchronise(first[:, 0], first[:, 1:], *lab), 23.4, 3e-4, (0, 60)) < 0.003
    with pytest.raises(FeedbackError, match="trial"):
        synchronise(second[:, 0], second[:, 1:], *lab)
