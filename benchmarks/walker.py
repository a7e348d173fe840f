"""The walker's detector on a simulated person, which proves plumbing only: `python -m benchmarks.walker`."""

import time

import numpy as np

from feedback.detect.step import Step, latest
from feedback.detect.walker import MODE
from feedback.simulate.walker import STRIDE_M, TICK_S, WalkerUser

SECONDS = 120


def main() -> None:
    for rate_hz in (10, 80):
        user = WalkerUser("left", with_foot=True, rate_hz=rate_hz)
        detector, cpu_s = MODE.new_detector(user.settings), 0.0
        steps: list[Step] = []
        for _ in range(round(SECONDS / TICK_S)):
            blocks = user.advance(TICK_S)
            start_s = time.process_time()
            steps += [step for block in blocks for step in detector.feed(block)]
            cpu_s += time.process_time() - start_s
        steps = latest(steps)
        load_pct = np.mean([load for step in steps if step.leg == "right" and (load := step.number("load_pct"))])
        errors_m = [abs(length - STRIDE_M) for step in steps if (length := step.number("wheel_stride_m"))]
        print(
            f"{rate_hz} Hz: load {load_pct:.1f}% of body weight (true {100 * user.lean['right']:.1f}%), "
            f"distance {detector.live['distance_m']:.1f} m (true {user.distance_m:.1f} m), "
            f"stride by the wheel off by {100 * np.mean(errors_m):.1f} cm, "
            f"CPU {1000 * cpu_s * 60 / SECONDS:.0f} ms for a minute with a foot sensor"
        )


if __name__ == "__main__":
    main()
