"""Samples, steps, cues and events as rows of the store's tables, and back."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from feedback.coach.cue import Cue
from feedback.coach.events import Event, Output, StepRecord
from feedback.detect.step import Step
from feedback.samples import Samples, join


def write_samples(db: sqlite3.Connection, session: int, blocks: Sequence[Samples]) -> None:
    """Add a batch of blocks: one row for each site, which also notes where in the batch each of its blocks came."""
    if not blocks:
        return
    (batch,) = db.execute("SELECT coalesce(max(batch), 0) + 1 FROM samples WHERE session = ?", (session,)).fetchone()
    places: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    for place, block in enumerate(blocks):
        places[block.site, block.channels].append(place)
    for (site, channels), own in places.items():
        joined = join([blocks[place] for place in own])
        sizes = np.array([(place, len(blocks[place])) for place in own], dtype="<u4")
        data = np.column_stack([joined.time_s, joined.values]).astype("<f8")
        row = (session, batch, site, ",".join(channels), sizes.tobytes(), data.tobytes())
        db.execute("INSERT INTO samples VALUES (?, ?, ?, ?, ?, ?)", row)
        times_s = joined.time_s[np.isfinite(joined.time_s)]
        db.execute(
            "UPDATE sessions SET samples = samples + ?, seconds = max(seconds, ?) WHERE id = ?",
            (len(joined), float(times_s.max(initial=0)), session),
        )


def write_outputs(db: sqlite3.Connection, session: int, outputs: Iterable[Output]) -> None:
    steps = 0
    for output in outputs:
        if isinstance(output, Event):
            row = (session, output.time_s, output.kind, json.dumps(output.data))
            db.execute("INSERT INTO events VALUES (?, ?, ?, ?)", row)
        elif isinstance(output, StepRecord):
            _write_step(db, session, output)
            steps = max(steps, output.number)
    if steps:
        db.execute("UPDATE sessions SET steps = max(steps, ?) WHERE id = ?", (steps, session))


def _write_step(db: sqlite3.Connection, session: int, record: StepRecord) -> None:
    step, key = record.step, (session, record.number)
    landing = (step.contact_s, step.reported_s, step.contact_side, step.leg)
    db.execute(
        "INSERT OR REPLACE INTO steps VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (*key, *landing, record.phase, record.value, json.dumps(dict(step.measures))),
    )
    if cue := record.cue:
        db.execute(
            "INSERT OR REPLACE INTO cues VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (*key, cue.time_s, cue.outcome, cue.value, cue.target, cue.direction, cue.error, cue.given),
        )


def read_samples(db: sqlite3.Connection, session: int) -> Iterator[Samples]:
    rows = db.execute("SELECT site, channels, data FROM samples WHERE session = ? ORDER BY batch, rowid", (session,))
    return (_unpack(*row) for row in rows)


def read_blocks_as_received(db: sqlite3.Connection, session: int) -> Iterator[Samples]:
    rows = db.execute(
        "SELECT batch, blocks, site, channels, data FROM samples WHERE session = ? ORDER BY 1", (session,)
    )
    for _, batch in groupby(rows, key=lambda row: row[0]):
        blocks: dict[int, Samples] = {}
        for _, sizes, *packed in batch:
            joined, start = _unpack(*packed), 0
            for place, size in np.frombuffer(sizes, dtype="<u4").reshape(-1, 2).tolist():
                blocks[place] = joined[start : start + size]
                start += size
        yield from (blocks[place] for place in sorted(blocks))


def _unpack(site: str, channels: str, data: bytes) -> Samples:
    names = tuple(channels.split(","))
    table = np.frombuffer(data, dtype="<f8").reshape(-1, len(names) + 1)
    return Samples(site, names, table[:, 0].copy(), table[:, 1:].copy())


def read_steps(db: sqlite3.Connection, session: int) -> list[StepRecord]:
    rows = db.execute(
        """SELECT number, contact_s, reported_s, contact_side, leg, phase, steps.value, measures,
                  time_s, outcome, cues.value, target, direction, error, given
           FROM steps LEFT JOIN cues ON cues.session = steps.session AND step = number
           WHERE steps.session = ? ORDER BY number""",
        (session,),
    )
    records = []
    for number, contact_s, reported_s, contact_side, leg, phase, value, measures, *verdict in rows:
        cue_s, outcome, judged, target, direction, error, given = verdict
        cue = Cue(cue_s, contact_s, leg, outcome, judged, target, direction, error, bool(given)) if outcome else None
        step = Step(contact_s, reported_s, contact_side, leg, json.loads(measures))
        records.append(StepRecord(number, step, phase, value, cue))
    return records


def read_events(db: sqlite3.Connection, session: int) -> list[Event]:
    rows = db.execute("SELECT time_s, kind, data FROM events WHERE session = ? ORDER BY rowid", (session,))
    return [Event(time_s, kind, json.loads(data)) for time_s, kind, data in rows]
