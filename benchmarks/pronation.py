"""The heel's angle against simulated truth, there being no recording: `python -m benchmarks.pronation`."""

import numpy as np

from feedback.detect.pronation import MODE
from feedback.samples import SIDES
from feedback.simulate import pronation
from feedback.simulate.leg_wearer import LegWearer

ANGLES_DEG = (3, 6, 10, 14, 18)


def simulated_errors_deg(angle_deg: float, fused: bool, seconds: float = 30) -> tuple[list[float], int]:
    """The error of each step of both legs, with sensors mounted at random, and the number missed or made up."""
    wearer = LegWearer(dict.fromkeys(SIDES, pronation.gait(angle_deg)), MODE.parts, int(angle_deg), fused=fused)
    detector = MODE.new_detector()
    steps = [step for block in wearer.advance(seconds) for step in detector.feed(block)]
    last_s = seconds - 1.2  # a later stance has not ended
    steps = [step for step in steps if step.contact_s < last_s]
    truths = [truth for truth in wearer.truths if truth.contact_s < last_s]
    errors_deg = [
        found_deg - truth.stride.eversion_deg
        for truth in truths
        for step in steps
        if step.leg == truth.side and abs(step.contact_s - truth.contact_s) < 0.1
        if (found_deg := step.number("heel_angle_deg")) is not None
    ]
    return errors_deg, len(truths) + len(steps) - 2 * len(errors_deg)


def main() -> None:
    for fusion, fused in (("chip's fusion", True), ("our fusion", False)):
        results = [simulated_errors_deg(angle_deg, fused) for angle_deg in ANGLES_DEG]
        errors_deg = np.concatenate([errors for errors, _ in results])
        print(
            f"simulated, {fusion:14} steps {len(errors_deg)}  missed or extra {sum(wrong for _, wrong in results)}  "
            f"error deg: mean size {np.abs(errors_deg).mean():.2f}  bias {errors_deg.mean():+.2f}  "
            f"worst {np.abs(errors_deg).max():.2f}"
        )


if __name__ == "__main__":
    main()
