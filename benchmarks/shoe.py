"""The shoe's detector on changed and faulty copies of real recordings, and on real EMG: `python -m benchmarks.shoe`."""

import csv
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter1d

from feedback.detect.emg import Calf
from feedback.detect.shoe import MODE
from feedback.detect.step import Step, latest
from feedback.samples import CONTACT, Array, Samples
from feedback.simulate.shoe import wearer

DATA = Path(__file__).parents[2] / "shared" / "data"
MATCH_S = 0.25
STANCE_SHARE = 0.6  # of a stride: the EMG recordings give no lift-off
FAULT_FROM_S, FAULT_UNTIL_S = 20.0, 31.0
Change = Callable[[Array], Array]  # of rows of time, toe and heel


def resampled(rate_hz: float) -> Change:
    def change(rows: Array) -> Array:
        times_s = np.arange(0, rows[-1, 0], 1 / rate_hz)
        return np.column_stack([times_s, *(np.interp(times_s, rows[:, 0], values) for values in rows.T[1:])])

    return change


def noisy(share: float) -> Change:
    return lambda rows: rows + np.random.default_rng(0).normal(0, share * rows[:, 1:].max(), rows.shape) * (0, 1, 1)


def jittered(rows: Array) -> Array:
    return rows + np.random.default_rng(0).uniform(-0.004, 0.004, rows.shape) * (1, 0, 0)


def with_dropouts(rows: Array) -> Array:
    return np.where(np.random.default_rng(0).random((len(rows), 1)) < (0, 0.02, 0.02), -1.0, rows)


CHANGES: dict[str, Change] = {
    "as recorded": lambda rows: rows,
    "25 Hz": resampled(25),
    "200 Hz": resampled(200),
    "preload growing by 10 a second": lambda rows: rows + np.outer(rows[:, 0], (0, 10, 10)),
    "gain falling to a third": lambda rows: rows * (1 - np.outer(rows[:, 0], (0, 1, 1)) / 90),
    "offset of 10,000": lambda rows: rows + np.array([0, 10_000, 10_000]),
    "heel half as strong": lambda rows: rows * (1, 1, 0.5),
    "heel three times as strong": lambda rows: rows * (1, 1, 3),
    "saturating sensors": lambda rows: rows / (1 + rows * (0, 1, 1) / 300),
    "uneven times": jittered,
    "2% of samples dropped out": with_dropouts,
    "noise of 1% of the range": noisy(0.01),
    "noise of 2% of the range": noisy(0.02),
}
FAULTS: dict[str, Change] = {
    "heel dead": lambda rows: rows * (1, 1, 0),
    "heel dead, with noise": lambda rows: noisy(0.01)(rows * (1, 1, 0)),
    "toe dead": lambda rows: rows * (1, 0, 1),
    "heel stuck": lambda rows: rows * (1, 1, 0) + (0, 0, 1000),
    "toe stuck": lambda rows: rows * (1, 0, 1) + (0, 1000, 0),
    "swapped": lambda rows: rows[:, [0, 2, 1]],
    "heel reversed": lambda rows: rows * (1, 1, -1) + (0, 0, 1000),
    "toe reversed": lambda rows: rows * (1, -1, 1) + (0, 1000, 0),
    "both reversed": lambda rows: rows * (1, -1, -1) + (0, 1000, 1000),
}


def table(path: Path) -> Array:
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def detect(rows: Array) -> tuple[list[Step], bool]:
    """The steps, and whether a fault is reported at the end."""
    detector = MODE.new_detector()
    steps = latest(detector.feed(Samples("shoe", CONTACT, rows[:, 0], rows[:, 1:])))
    return steps, detector.status.state == "blocked"


def heel_strikes(change: Change) -> tuple[float, float, float]:
    """Of the insoles' reference heel strikes: % found, % of those called heel, and the 95th percentile delay in ms."""
    total, found = 0, []
    for folder in sorted(DATA.glob("shoe/insole_*")):
        steps, _ = detect(change(table(folder / "shoe.csv")))
        for row in csv.DictReader((folder / "steps.csv").read_text().splitlines()):
            if row["strike"] == "heel":
                total += 1
                near = [step for step in steps if abs(step.contact_s - float(row["time_s"])) <= MATCH_S]
                found += [
                    (step.measures["strike"] == "heel", step.reported_s - float(row["time_s"])) for step in near[:1]
                ]
    called, delays_s = np.array(found).T
    return 100 * len(found) / total, 100 * float(called.mean()), 1000 * float(np.percentile(delays_s, 95))


def under_fault(fault: Change, from_s: float) -> Counter[str]:
    """Heel-first walks with a fault from this time on: walks, those reported, and steps judged as toe-walking."""
    counts: Counter[str] = Counter()
    for pattern in ("acted_*_normal", "acted_*_out_toe", "insole_*"):
        for folder in sorted(DATA.glob(f"shoe/{pattern}")):
            rows = table(folder / "shoe.csv")
            rows = rows[rows[:, 0] < FAULT_UNTIL_S]
            steps, blocked = detect(np.where(rows[:, :1] >= from_s, fault(rows), rows))
            on_toes = sum(
                step.number("landing") in (0, 1, 2) for step in steps if step.final and step.contact_s > from_s
            )
            counts.update(walks=1, reported=blocked, on_toes=on_toes)
    return counts


def other_sensors() -> Counter[str]:
    """The strikes for each pairing of a rear and a front sensor, in both insoles of a walk with 4 heel strikes each."""
    rows = np.loadtxt(DATA / "as-saved" / "gaitpdb-insoles.txt")
    pairs = [(first + toe, first + heel) for first in (1, 9) for heel in (0, 1, 2) for toe in (5, 6, 7)]
    return Counter(str(step.measures["strike"]) for pair in pairs for step in detect(rows[:, [0, *pair]])[0])


def steps_in_noise(level: float) -> int:
    """The steps given a class in 3 minutes of slow noise, which rests at this many standard deviations above 0."""
    noise = gaussian_filter1d(np.random.default_rng(0).normal(size=(18_000, 2)), 10, axis=0)
    rows = np.column_stack([np.arange(len(noise)) / 100, np.maximum(level + noise / noise.std(), 0)])
    return sum(step.measures["strike"] is not None for step in detect(rows)[0])


def emg_ratios(pattern: str) -> list[float]:
    """Early stance against push-off, for each stride with two reference contacts. Raw or envelope is not told."""
    ratios = []
    for folder in sorted(DATA.glob(f"emg/{pattern}")):
        rows, contacts_s = table(folder / "emg.csv"), table(folder / "steps.csv")[:, 0]
        for contact_s, stride_s in zip(contacts_s[:-1], np.diff(contacts_s), strict=True):
            calf, off_s = Calf(), contact_s + STANCE_SHARE * stride_s
            for time_s, value in rows[rows[:, 0] < off_s + 0.1].tolist():
                calf.push(time_s, value)
            if (activity := calf.measure(contact_s, off_s)) and activity.ratio is not None:
                ratios.append(activity.ratio)
    return ratios


def cpu_ms_a_minute(block: int) -> float:
    child = wearer("mild", "left")
    (walk,), detector = child.advance(60), MODE.new_detector(child.settings)
    blocks = [walk[start : start + block] for start in range(0, len(walk), block)]
    start_s = time.process_time()
    for samples in blocks:
        detector.feed(samples)
    return 1000 * (time.process_time() - start_s)


def main() -> None:
    print(
        f"CPU for a minute at 100 Hz: {cpu_ms_a_minute(6000):.0f} ms whole, {cpu_ms_a_minute(1):.0f} ms by the sample"
    )
    print("Steps in 3 minutes of slow noise, by its level:", {level: steps_in_noise(level) for level in (0, 5, 30)})
    if not DATA.exists():
        print("The other figures need the recordings in ../shared/data.")
        return
    for name, change in CHANGES.items():
        print("{:32} found {:5.1f}%  called heel {:5.1f}%  delay {:3.0f} ms".format(name, *heel_strikes(change)))
    print("Other sensors, of 72 heel strikes:", dict(other_sensors()))
    for name, fault in FAULTS.items():
        cells = [under_fault(fault, from_s) for from_s in (0.0, FAULT_FROM_S)]
        start, later = ("reported in {reported} of {walks}, {on_toes} steps on toes".format_map(c) for c in cells)
        print(f"{name:22} from the start: {start:42} in mid-walk: {later}")
    for name, pattern in (("child with cerebral palsy, envelope", "child_*"), ("healthy adult, raw", "walk_*")):
        ratios = emg_ratios(pattern)
        print(f"EMG ratio, {name}: {min(ratios):.2f} to {max(ratios):.2f} in {len(ratios)} strides")


if __name__ == "__main__":
    main()
