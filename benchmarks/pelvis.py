"""The pelvis detector on real walks that are turned, resampled and stripped of sensors, and on simulated peaks.

python -m benchmarks.pelvis [--left-out FOLDER]

The folder holds networks that were fitted without one person each, named after that person, as p01.npz.
"""

import argparse
import runpy
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.random import Generator
from scipy.signal import resample_poly
from scipy.spatial.transform import Rotation

from feedback.detect.pelvis import MODE
from feedback.detect.pelvis.detector import PelvisDetector
from feedback.detect.pelvis.network import load_weights
from feedback.detect.step import Step
from feedback.samples import ACC, FREE_ACC, GYR, OTHER, SIDES, Array, Samples
from feedback.simulate.pelvis import Gait, PelvisWalker

SHARED = Path(__file__).parents[2] / "shared"
RIGHT_ANGLES = Rotation.create_group("O")
TILT_DEG = 35
TRIAL_S = 20  # of each walk that is tried in each mounting
SWAP_STEPS = 2  # this many steps in a row on the other side are a swap
SAME_STEP_S = 0.15


@dataclass(frozen=True)
class Recording:
    folder: Path
    meta: dict[str, Any]
    samples: Samples


def read_recordings() -> list[Recording]:
    recordings = []
    for path in sorted(SHARED.glob("data/pelvis/*/imu.csv")):
        table = np.loadtxt(path, delimiter=",", skiprows=1)
        meta = yaml.safe_load(path.with_name("meta.yaml").read_text())
        recordings.append(Recording(path.parent, meta, Samples("pelvis", ACC + GYR, table[:, 0], table[:, 1:])))
    return recordings


def turned(samples: Samples, turn: Rotation) -> Samples:
    return replace(samples, values=turn.apply(samples.values.reshape(-1, 3)).reshape(len(samples), -1))


def tilt(random: Generator) -> Rotation:
    """About a level axis, on top of the tilt with which the sensor was really worn."""
    angle = random.uniform(0, 2 * np.pi)
    return Rotation.from_rotvec(TILT_DEG * np.array([np.cos(angle), np.sin(angle), 0]), degrees=True)


def without_gyroscope(samples: Samples) -> Samples:
    return Samples("pelvis", ACC, samples.time_s, samples.take(ACC))


def without_gravity(samples: Samples) -> Samples:
    gravity_g = samples.take(ACC).mean(axis=0)
    upright, _ = Rotation.align_vectors([[0, 0, 1], [1, 0, 0]], [gravity_g, [1, 0, 0]], [np.inf, 1])
    return Samples("pelvis", FREE_ACC, samples.time_s, upright.apply(samples.take(ACC) - gravity_g))


def doubled(samples: Samples) -> Samples:
    time_s = np.interp(np.arange(2 * len(samples) - 1) / 2, np.arange(len(samples)), samples.time_s)
    return replace(samples, time_s=time_s, values=resample_poly(samples.values, 2, 1, padtype="line")[:-1])


def jittered(samples: Samples, random: Generator) -> Samples:
    """A twentieth of the samples are lost, and the others' times are up to 4 ms out."""
    shaken = replace(samples, time_s=samples.time_s + random.uniform(-0.004, 0.004, len(samples)))
    return shaken[random.random(len(samples)) > 0.05]


VARIANTS: dict[str, Callable[[Samples, Generator], Samples]] = {
    "as recorded": lambda samples, _: samples,
    "turned and tilted": lambda samples, random: turned(samples, RIGHT_ANGLES[random.integers(24)] * tilt(random)),
    "50 Hz": lambda samples, _: samples[::2],
    "200 Hz": lambda samples, _: doubled(samples),
    "jitter and losses": jittered,
    "no gyroscope": lambda samples, _: without_gyroscope(samples),
    "no gravity, turned": lambda samples, random: turned(without_gravity(samples), RIGHT_ANGLES[random.integers(24)]),
}
Detect = Callable[[Recording, Samples], list[Step]]


def print_scores(recordings: list[Recording], detect: Detect) -> None:
    scorer = runpy.run_path(str(SHARED / "score.py"))
    for name, vary in VARIANTS.items():
        random = np.random.default_rng(0)
        sets: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for recording in recordings:
            rows = [
                {"contact_s": str(step.contact_s), "reported_s": str(step.reported_s)}
                | {"contact_side": step.contact_side or "", "push_off_side": step.leg or ""}
                for step in detect(recording, vary(recording.samples, random))
            ]
            for key, values in scorer["pelvis"](rows, recording.folder, recording.meta).items():
                sets[recording.meta["set"]][key] += values
        for kind, scores in sets.items():
            print(f"{name:19}{kind:17}", *(f"{key} {value}" for key, value in scorer["summarise"](scores).items()))


def swaps(steps: list[Step], plain: list[Step]) -> int:
    """Runs of steps whose sides are the opposite of those in the whole, unturned walk."""
    times_s = np.array([step.contact_s for step in plain])
    count = run = 0
    for step in steps:
        twin = plain[np.abs(times_s - step.contact_s).argmin()]
        if step.leg and twin.leg and abs(twin.contact_s - step.contact_s) < SAME_STEP_S:
            run = run + 1 if step.leg == OTHER[twin.leg] else 0
            count += run == SWAP_STEPS
    return count


def print_mountings(recordings: list[Recording], detect: Detect) -> None:
    """Every walk in all 24 mountings, each from another moment. Half of them have no gyroscope."""
    random = np.random.default_rng(0)
    waits: dict[str, list[int]] = defaultdict(list)
    swapped: dict[str, Counter[str]] = defaultdict(Counter)
    for recording in recordings:
        samples, kind = recording.samples, recording.meta["set"]
        plain = detect(recording, samples)
        for number in range(len(RIGHT_ANGLES)):
            start_s = random.uniform(0, samples.time_s[-1] - TRIAL_S)
            piece = samples[(samples.time_s > start_s) & (samples.time_s < start_s + TRIAL_S)]
            piece = turned(piece, RIGHT_ANGLES[number] * tilt(random))
            steps = detect(recording, without_gyroscope(piece) if number % 2 else piece)
            waits[kind].append(next((n for n, step in enumerate(steps) if step.measures["peak_g"] is not None), 99))
            swapped[kind] += Counter({recording.folder.name: swaps(steps, plain)})
    for kind, steps_waited in waits.items():
        print(
            f"24 mountings, {kind}: {len(steps_waited)} starts, swaps {dict(swapped[kind]) or 0},",
            f"{steps_waited.count(99)} undecided;",
            "steps before forward was known: median {:.0f}, 95th percentile {:.0f}".format(
                *np.percentile(steps_waited, [50, 95])
            ),
        )


def print_gyroscope_gain(recordings: list[Recording], detect: Detect) -> None:
    """With no gyroscope, the pelvis's rocking within a step lets gravity into the peak."""
    shifts_g = []
    for recording in (each for each in recordings if each.meta["set"] == "treadmill_stroke"):
        both = [detect(recording, samples) for samples in (recording.samples, without_gyroscope(recording.samples))]
        for leg in SIDES:
            with_g, without_g = (
                np.median([step.number("peak_g") or 0 for step in steps if step.leg == leg]) for steps in both
            )
            shifts_g.append(abs(with_g - without_g))
    middle_g, worst_g = np.percentile(shifts_g, [50, 100])
    print(f"no gyroscope, treadmill: a leg's median peak shifts by {middle_g:.3f} g, at worst {worst_g:.3f} g")


def print_peaks() -> None:
    for gyroscope in (True, False):
        for over_s in (1, 5, 20):

            def lean_deg(time_s: Array, over_s: float = over_s) -> Array:
                return 10 * ((time_s - 20) / over_s).clip(0, 1)

            walker = PelvisWalker(Gait(gyroscope=gyroscope, lean_deg=lean_deg))
            errors_g = [
                abs(peak_g - min(walker.steps, key=lambda true: abs(true.contact_s - step.contact_s)).peak_g)
                for step in MODE.new_detector().feed(walker.advance(60)[0])
                if step.contact_s > 5 and (peak_g := step.number("peak_g")) is not None
            ]
            print(
                f"simulated lean of 10 degrees within {over_s} s, {'with' if gyroscope else 'no'} gyroscope:",
                f"peak error median {np.median(errors_g):.3f} g, worst {max(errors_g):.3f} g,",
                f"{sum(error > 0.02 for error in errors_g)} of {len(errors_g)} over 0.02 g",
            )


def print_cost() -> None:
    samples = PelvisWalker(Gait()).advance(600)[0]
    start_s = time.process_time()
    MODE.new_detector().feed(samples)
    print(f"whole file: {100 * (time.process_time() - start_s):.1f} ms of processor time for a minute of signal")
    detector, costs_ms = MODE.new_detector(), []
    for row in range(6000):
        block, start_s = samples[row : row + 1], time.thread_time()
        detector.feed(block)
        costs_ms.append(1000 * (time.thread_time() - start_s))
    print(
        f"one sample at a time: mean {np.mean(costs_ms):.3f} ms, 99th percentile {np.percentile(costs_ms, 99):.2f} ms"
    )


def main(left_out: Path | None = None) -> None:
    def detect(recording: Recording, samples: Samples) -> list[Step]:
        person = recording.folder.name.split("_")[1]
        weights = load_weights(left_out / f"{person}.npz") if left_out else None
        return PelvisDetector(MODE.complete(), weights).feed(samples)

    recordings = [each for each in read_recordings() if not left_out or each.meta["licence"] == "MIT"]
    print_scores(recordings, detect)
    print_mountings(recordings, detect)
    if not left_out:
        print_gyroscope_gain(recordings, detect)
        print_peaks()
        print_cost()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--left-out", type=Path, metavar="FOLDER")
    main(parser.parse_args().left_out)
