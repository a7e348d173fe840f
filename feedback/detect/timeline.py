"""Puts the samples of several sites into the order of their times, however their blocks arrive."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

LATE_S = 0.5  # a site this far behind another would give a cue for the wrong step
WAIT_S = 60.0  # samples wait this long for the other sites, so that a dead node cannot fill the memory

Row = tuple[Any, ...]  # its time comes first


class Timeline:
    """A row comes out once every part has reached its time. Rows of one time come in the order of `parts`."""

    def __init__(self, parts: Sequence[str]) -> None:
        self._queues: dict[str, deque[Row]] = {part: deque() for part in parts}
        self._newest_s = dict.fromkeys(parts, -math.inf)
        self._block_s: dict[str, float] = {}  # when each part's newest block began
        self._first_s: float | None = None

    def add(self, part: str, rows: Sequence[Row]) -> None:
        queue, start_s = self._queues[part], rows[0][0]
        if self._first_s is None:
            self._first_s = start_s
        if start_s <= self._newest_s[part]:  # a new clock
            queue.clear()
        while queue and queue[0][0] < start_s - WAIT_S:
            queue.popleft()
        queue.extend(rows)
        self._block_s[part], self._newest_s[part] = start_s, rows[-1][0]

    def drain(self) -> Iterator[tuple[str, Row]]:
        until_s = min(self._newest_s.values())
        while True:
            first, first_s = None, math.inf
            for part, queue in self._queues.items():
                if queue and queue[0][0] < first_s:
                    first, first_s = part, queue[0][0]
            if first is None or first_s > until_s:
                return
            yield first, self._queues[first].popleft()

    def behind(self) -> dict[str, str]:
        """The parts that keep the others waiting, each "missing" or "late".

        Delay counts to the start of the others' newest block, so that long blocks alone make nobody late.
        """
        if self._first_s is None:
            return {}
        due_s = max(self._block_s.values()) - LATE_S
        return {
            part: "late" if part in self._block_s else "missing"
            for part, newest_s in self._newest_s.items()
            if (newest_s if part in self._block_s else self._first_s) < due_s
        }
