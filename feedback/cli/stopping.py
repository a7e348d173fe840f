"""Ctrl-C, `kill` and a closed terminal all end a walk in the same way, and leave time to save it."""

import math
import signal
import time

SAVING_S = 5.0  # a further request within this time is taken for impatience


def stop_gently() -> None:
    """From now on each of them raises KeyboardInterrupt. Call it before SDL starts, which would swallow SIGTERM."""
    asked_s = -math.inf

    def stop(*_: object) -> None:
        nonlocal asked_s
        if time.monotonic() - asked_s > SAVING_S:
            asked_s = time.monotonic()
            raise KeyboardInterrupt

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):  # Windows lacks the third, and the others the last
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:  # as `nohup` sets it
            signal.signal(number, stop)
