import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.node_clocks import disagreement_s
from feedback.devices.clock import DeviceClock

WRAP_S = 2**32 / 1e6


def stream(clock, device_from_s, host_from_s, seconds, not_before_s=0.0):
    """Feed 100 Hz in frames of two, each 3 ms under way."""
    times = np.arange(round(seconds * 100)).reshape(-1, 2) / 100
    return np.concatenate(
        [clock.to_host((device_from_s + t) % WRAP_S, max(host_from_s + t[-1] + 0.003, not_before_s)) for t in times]
    )


@pytest.mark.parametrize("seed", range(3))
def test_nodes_agree_within_10_ms_under_drift_jitter_and_loss(seed):
    assert disagreement_s(seed, seconds=200).max() < 0.010


def test_a_wrap_cannot_be_seen():
    times = stream(DeviceClock(WRAP_S), WRAP_S - 1, 50, 2)
    assert times == pytest.approx(50.003 + np.arange(200) / 100)


def test_a_burst_keeps_its_own_times():
    clock = DeviceClock(WRAP_S)
    stream(clock, 0, 50, 2)
    assert stream(clock, 2, 52, 5, not_before_s=55) == pytest.approx(52.003 + np.arange(500) / 100)


@pytest.mark.parametrize(
    ("device_s", "host_s"),
    [(0.2, 55), (15, 55), (3612, 3652), (12 + 2.5 * WRAP_S, 52 + 2.5 * WRAP_S), (20, 500)],
    ids=["reset", "loss", "sleep", "sleep over several wraps", "reset to a later reading"],
)
def test_after_a_break_samples_have_the_time_at_which_they_came(device_s, host_s):
    clock = DeviceClock(WRAP_S)
    stream(clock, 10, 50, 2)
    assert stream(clock, device_s, host_s, 1) == pytest.approx(host_s + 0.003 + np.arange(100) / 100, abs=1e-6)


def test_a_sleep_that_stops_the_computers_clock_still_leaves_a_gap():
    clock = DeviceClock(WRAP_S)
    before = stream(clock, 10, 50, 2)
    after = stream(clock, 600, 52, 40)
    assert after[0] - before[-1] >= 0.499
    assert np.diff(after) == pytest.approx(0.01, rel=0.021)
    assert after[-1] == pytest.approx(91.993, abs=0.001)


def test_a_device_clock_that_stood_still_is_caught_up_with():
    clock = DeviceClock(WRAP_S)
    stream(clock, 10, 50, 2)
    assert stream(clock, 12, 500, 2)[-1] == pytest.approx(501.993)


def test_a_reset_inside_a_block_leaves_a_gap():
    times = DeviceClock(WRAP_S).to_host(np.array([9.0, 9.01, 0.0, 0.01]), 50)
    assert times == pytest.approx([49.48, 49.49, 49.99, 50])


@given(st.lists(st.tuples(st.lists(st.floats(0, WRAP_S), max_size=5), st.floats(0, 100)), min_size=1))
def test_any_readings_give_rising_times(blocks):
    clock, arrived_s, times = DeviceClock(WRAP_S), 0.0, []
    for readings, wait_s in blocks:
        arrived_s += wait_s
        times += list(clock.to_host(np.array(readings), arrived_s))
    assert len(times) == sum(len(readings) for readings, _ in blocks)
    assert np.isfinite(times).all() and (np.diff(times) > 0).all()
