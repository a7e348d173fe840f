"""The shoe's detector on changed and faulty copies of real recordings, and on real EMG: `python -m benchmarks.shoe`."""

import csv
import functools
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
import yaml
from scipy.ndimage import gaussian_filter1d

from feedback.detect.emg import Calf
from feedback.detect.shoe import MODE
from feedback.detect.step import Step, latest
from feedback.samples import CONTACT, Array, Samples
from feedback.simulate.shoe import wearer

DATA = Path(__file__).parents[2] / "shared" / "data"
MATCH_S = 0.25
STANCE_SHARE = 0.6  # of a stride: the EMG recordings give no lift-off
PANELS = 2000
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
    "none": lambda rows: rows,
    "steps in 70% of the time": lambda rows: rows * (0.7, 1, 1),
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


@functools.cache
def recording(folder: Path) -> tuple[Array, list[list[float]]]:
    """Its rows, and the spans of time that its reference covers."""
    return table(folder / "shoe.csv"), yaml.safe_load((folder / "meta.yaml").read_text(encoding="utf-8"))["scored"]


def changed_steps(folder: Path, change: Change) -> tuple[list[Step], float]:
    """The steps of a changed copy, and how much the change has stretched time. A dropout stays one, if it can."""
    rows, _ = recording(folder)
    changed = change(rows)
    if len(changed) == len(rows):
        changed = np.where(rows == -1, -1, changed)
    return detect(changed)[0], round(changed[-1, 0] / rows[-1, 0], 2)


def strikes(pattern: str, change: Change) -> Counter[str]:
    counts: Counter[str] = Counter()
    for folder in sorted(DATA.glob(f"shoe/{pattern}")):
        (steps, stretch), spans = changed_steps(folder, change), recording(folder)[1]
        scored = (step for step in steps if any(a <= step.contact_s / stretch <= b for a, b in spans))
        counts.update(str(step.measures["strike"]) for step in scored)
    return counts


def heel_strikes(change: Change) -> list[Array]:
    """For each insole, a row for each reference heel strike: whether called heel, and the delay. NaN if not found."""
    people = []
    for folder in sorted(DATA.glob("shoe/insole_*")):
        (steps, stretch), found = changed_steps(folder, change), []
        for row in csv.DictReader((folder / "steps.csv").read_text().splitlines()):
            if row["strike"] == "heel":
                time_s = stretch * float(row["time_s"])
                near = next((step for step in steps if abs(step.contact_s - time_s) <= MATCH_S), None)
                found.append((near.measures["strike"] == "heel", near.reported_s - time_s) if near else (np.nan,) * 2)
        people.append(np.array(found).reshape(-1, 2))
    return people


def pooled(people: list[Array]) -> tuple[float, float, float]:
    """The % found, the % of those called heel, and the 95th percentile delay in ms."""
    called, delays_s = np.concatenate(people).T
    return 100 * np.isfinite(called).mean(), 100 * np.nanmean(called), 1000 * np.nanpercentile(delays_s, 95)


def spread(people: list[Array]) -> list[str]:
    """How much the pooled figures owe to who was recorded: the worst person, and panels drawn with replacement."""
    draws = np.random.default_rng(0).integers(len(people), size=(PANELS, len(people)))
    panels = np.array([pooled([people[n] for n in draw]) for draw in draws])
    each = np.array([pooled([person]) for person in people if len(person)])
    rows = {
        "the worst person, for each figure": (*each.min(axis=0)[:2], each[:, 2].max()),
        "95% of panels do at least as well as": (
            *np.percentile(panels[:, :2], 5, axis=0),
            np.percentile(panels[:, 2], 95),
        ),
    }
    return [_row(name, *_cells(figures)) for name, figures in rows.items()]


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


def _cells(figures: tuple[float, ...]) -> list[str]:
    return "{:.1f}%|{:.1f}%|{:.0f} ms".format(*figures).split("|")


def _row(name: str, *cells: object) -> str:
    return f"| {name[0].upper()}{name[1:]} | {' | '.join(map(str, cells))} |"


def _head(*names: str) -> str:
    return f"\n{_row(*names)}\n{'|---' * len(names)}|"


def main() -> None:
    """The tables are those of `docs/accuracy/shoe.md`."""
    print(
        f"CPU for a minute at 100 Hz: {cpu_ms_a_minute(6000):.0f} ms whole, {cpu_ms_a_minute(1):.0f} ms by the sample"
    )
    print("Steps in 3 minutes of slow noise, by its level:", {level: steps_in_noise(level) for level in (0, 5, 30)})
    if not DATA.exists():
        print("The other figures need the recordings in ../shared/data.")
        return
    insoles = ("Found", "Called heel", "Delay")
    print(_head("Insoles", *insoles), *spread(heel_strikes(CHANGES["none"])), sep="\n")
    print(_head("Change", *insoles, "Tiptoe called heel, flat", "Steps while standing"))
    for name, change in CHANGES.items():
        tiptoe, standing = strikes("acted_*_tiptoe", change), strikes("standing_*", change).total()
        wrong = f"{tiptoe['heel']}, {tiptoe['flat']} of {tiptoe.total()}"
        print(_row(name, *_cells(pooled(heel_strikes(change))), wrong, standing))
    print(_head("Fault", "Reported, from the start", "Reported, from mid-walk", "Steps judged toe-walking"))
    for name, fault in FAULTS.items():
        start, later = (under_fault(fault, from_s) for from_s in (0.0, FAULT_FROM_S))
        reported = ("{reported} of {walks}".format_map(counts) for counts in (start, later))
        print(_row(name, *reported, start["on_toes"] + later["on_toes"]))
    print("\nOther sensors, of 72 heel strikes:", dict(other_sensors()))
    for name, pattern in (("child with cerebral palsy, envelope", "child_*"), ("healthy adult, raw", "walk_*")):
        ratios = emg_ratios(pattern)
        print(f"EMG ratio, {name}: {min(ratios):.2f} to {max(ratios):.2f} in {len(ratios)} strides")


if __name__ == "__main__":
    main()
