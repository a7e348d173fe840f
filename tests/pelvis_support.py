"""Walks for the tests of the pelvis detector."""

import numpy as np

from feedback.samples import ACC, GYR, Samples
from feedback.simulate.pelvis import PelvisWalker
from tests.support import shared


def walk(gait, seconds):
    walker = PelvisWalker(gait)
    return walker.advance(seconds)[0], list(walker.steps)


def real_walk(name):
    table = np.loadtxt(shared(f"data/pelvis/{name}/imu.csv"), delimiter=",", skiprows=1)
    return Samples("pelvis", ACC + GYR, table[:, 0], table[:, 1:])


def in_blocks(detector, samples, size):
    return [step for start in range(0, len(samples), size) for step in detector.feed(samples[start : start + size])]


def paired(steps, truth):
    """Each step with the nearest true one."""
    return [(step, min(truth, key=lambda true: abs(true.contact_s - step.contact_s))) for step in steps]
