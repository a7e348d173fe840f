"""Patients and their sessions, in one SQLite file. A Store belongs to the thread that opened it."""

import contextlib
import functools
import json
import sqlite3
import time
import uuid
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import TypeAdapter

from feedback.coach.events import Event, Output, StepRecord
from feedback.coach.summary import Summary, Tally
from feedback.coach.visit import Patient, Visit
from feedback.detect.mode import Measure, Mode
from feedback.detect.registry import get_mode, mode_names
from feedback.errors import FeedbackError
from feedback.records import rows
from feedback.records.folder import data_folder, touch_private
from feedback.records.schema import migrate
from feedback.records.walking_lock import WalkingLock
from feedback.samples import Samples

FILE_NAME = "records.sqlite3"
BUSY_WAIT_S = 10.0
State = Literal["running", "complete", "interrupted"]


@dataclass(frozen=True, slots=True)
class SessionRecord:
    id: int  # in this store
    uid: str  # in every store that it is merged into
    patient: str
    started: datetime  # local time, with its offset
    state: State
    visit: Visit
    summary: Summary | None  # None while it runs
    samples: int
    steps: int
    seconds: float

    @property
    def mode(self) -> Mode:
        """The training mode or, if it was another program's own, as much of it as the record tells."""
        name, summary = self.visit.profile.mode, self.summary
        if name in mode_names() or summary is None:
            return get_mode(name)
        measure = Measure(name=summary.measure, label=summary.label, unit=summary.unit, scale=(0, 1), digits=2)
        return Mode(
            name=name,
            title=summary.label,
            detector=lambda _: get_mode(name).new_detector(),
            measures=(measure,),
            parts=(),
        )

    @property
    def measure(self) -> Measure:
        """The one that was trained."""
        return self.mode.measure(self.visit.profile.measure)


@dataclass(frozen=True, slots=True)
class DiaryEntry:
    """A parent's note, or a date to mark in reports, such as surgery."""

    uid: str
    day: date
    kind: Literal["note", "milestone"]
    text: str


class Store:
    """Every failure of the disk or the file is raised as FeedbackError."""

    def __init__(self, folder: Path | None = None, *, in_memory: bool = False) -> None:
        self.folder = folder or data_folder()
        self.warning: str | None = None  # set on a stand-in from `open_or_stand_in`
        with self._plain_errors():
            path = "file::memory:" if in_memory else touch_private(self.folder / FILE_NAME).absolute().as_uri()
            self.db = sqlite3.connect(path, uri=True, timeout=BUSY_WAIT_S, isolation_level=None)
            try:
                migrate(self.db)
                self._configure()
            except BaseException:
                self.db.close()
                raise

    @classmethod
    def open(cls, folder: Path | None = None) -> Self:
        """Open the store at the program's start, which marks sessions whose process died as interrupted."""
        store = cls(folder)
        with contextlib.suppress(FeedbackError):  # on a full disk it can still be read, and this can wait
            store._recover()
        return store

    @classmethod
    def open_or_stand_in(cls, folder: Path | None = None) -> Self:
        """The store; or, so that feedback can go on without a disk, its patients in memory, with a `warning`."""
        try:
            return cls.open(folder)
        except FeedbackError as error:
            store = cls(folder, in_memory=True)
            store.warning = f"Nothing is being saved. {error}"
        with contextlib.suppress(sqlite3.Error):
            store.db.execute("ATTACH ? AS disk", (f"{(store.folder / FILE_NAME).absolute().as_uri()}?immutable=1",))
            for table in ("patients", "kept", "diary", "sessions"):
                store.db.execute(f"INSERT INTO main.{table} SELECT * FROM disk.{table}")
        with contextlib.suppress(sqlite3.Error):
            store.db.execute("DETACH disk")
        return store

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @contextlib.contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All that is written inside is kept, or none of it. An inner transaction joins the outer one."""
        if self.db.in_transaction:
            yield self.db
            return
        with self._plain_errors(), self.db:
            self.db.execute("BEGIN IMMEDIATE")
            yield self.db

    # Patients

    def patients(self) -> list[Patient]:
        return self._patients("ORDER BY code COLLATE NOCASE")

    def find_patient(self, code: str) -> Patient | None:
        return next(iter(self._patients("WHERE code = ?", code.strip())), None)

    def patient(self, code: str) -> Patient:
        if found := self.find_patient(code):
            return found
        raise FeedbackError(f"There is no patient {code!r}. `gait-feedback sessions` shows the codes.")

    def save_patient(self, patient: Patient) -> None:
        """Add a patient, or change the one with this code."""
        with self.transaction() as db:
            db.execute(
                """INSERT INTO patients VALUES (:code, :affected, :weight_kg, :notes)
                   ON CONFLICT (code) DO UPDATE SET affected = :affected, weight_kg = :weight_kg, notes = :notes""",
                dict(patient),
            )

    def delete_patient(self, code: str) -> None:
        """Remove a patient and all their records, overwriting them in the file and emptying its journal."""
        if any(session.state == "running" for session in self.sessions(self.patient(code).code)):
            raise FeedbackError("This patient is walking in another window. End that walk first.")
        with self.transaction() as db:
            db.execute("DELETE FROM patients WHERE code = ?", (code.strip(),))
        self._query("PRAGMA wal_checkpoint(TRUNCATE)")

    def remember(self, code: str, key: str, value: Any) -> None:
        """Keep something for a patient's next visit, as JSON."""
        with self.transaction() as db:
            db.execute("INSERT OR REPLACE INTO kept VALUES (?, ?, ?)", (code, key, json.dumps(value)))

    def recall(self, code: str, key: str) -> Any:
        """What `remember` kept, or None."""
        found = self._query("SELECT value FROM kept WHERE patient = ? AND key = ?", code, key)
        return json.loads(found[0][0]) if found else None

    def diary(self, code: str) -> list[DiaryEntry]:
        found = self._query("SELECT uid, day, kind, text FROM diary WHERE patient = ? ORDER BY day, rowid", code)
        return [DiaryEntry(uid, date.fromisoformat(day), kind, text) for uid, day, kind, text in found]

    def add_to_diary(self, code: str, day: date, kind: Literal["note", "milestone"], text: str, uid: str = "") -> bool:
        """Add an entry, and say whether it was new."""
        with self.transaction() as db:
            row = (uid or uuid.uuid4().hex, code, day.isoformat(), kind, text)
            return db.execute("INSERT OR IGNORE INTO diary VALUES (?, ?, ?, ?, ?)", row).rowcount > 0

    def remove_from_diary(self, uid: str) -> None:
        with self.transaction() as db:
            db.execute("DELETE FROM diary WHERE uid = ?", (uid,))

    # Reading sessions

    def sessions(self, code: str | None = None) -> list[SessionRecord]:
        """One patient's sessions, or everyone's, oldest first."""
        return self._sessions("WHERE ?1 IS NULL OR patient = ?1", code)

    def session(self, uid: str) -> SessionRecord | None:
        return next(iter(self._sessions("WHERE uid = ?", uid)), None)

    def steps(self, session: SessionRecord) -> list[StepRecord]:
        with self._plain_errors():
            return rows.read_steps(self.db, session.id)

    def events(self, session: SessionRecord) -> list[Event]:
        with self._plain_errors():
            return rows.read_events(self.db, session.id)

    def sample_rows(self, session: SessionRecord) -> Iterator[rows.SampleRow]:
        with self._plain_errors():
            yield from rows.read_sample_rows(self.db, session.id)

    def samples(self, session: SessionRecord) -> Iterator[Samples]:
        """Every raw sample, in blocks that are in order within each site."""
        return (row.unpack() for row in self.sample_rows(session))

    def blocks_as_received(self, session: SessionRecord) -> Iterator[Samples]:
        return rows.blocks_as_received(self.sample_rows(session))

    # Writing sessions

    def begin_session(self, code: str, visit: Visit, started: datetime, uid: str) -> int:
        """Add a running session. Hold its `WalkingLock`, or end it within the same transaction."""
        with self.transaction() as db:
            row = (uid, code, started.isoformat(), visit.model_dump_json())
            added = "INSERT INTO sessions (uid, patient, started, state, visit) VALUES (?, ?, ?, 'running', ?)"
            return db.execute(added, row).lastrowid or 0

    def append(self, session_id: int, blocks: Sequence[Samples], outputs: Iterable[Output]) -> None:
        with self.transaction() as db:
            rows.write_samples(db, session_id, blocks)
            rows.write_outputs(db, session_id, outputs)

    def end_session(self, session_id: int, state: State, summary: Summary | None = None) -> None:
        """Close a session. With no summary given, it is worked out from the saved steps."""
        with self.transaction() as db:
            text = _summaries().dump_json(summary or self._summarise(session_id)).decode()
            db.execute("UPDATE sessions SET state = ?, summary = ? WHERE id = ?", (state, text, session_id))

    def _summarise(self, session_id: int) -> Summary:
        (session,) = self._sessions("WHERE id = ?", session_id)
        events, tally = self.events(session), Tally(session.visit.profile)
        phases = [event for event in events if event.kind in ("phase", "phase_end")]
        if phases and (last := phases[-1]).kind == "phase":
            seconds = max(session.seconds - last.time_s, 0.0)
            events.append(Event(session.seconds, "phase_end", {"index": last.data["index"], "seconds": seconds}))
        tally.add([*events, *self.steps(session)])
        return tally.summary()

    def _recover(self) -> None:
        for session_id, uid in self._query("SELECT id, uid FROM sessions WHERE state = 'running'"):
            lock = WalkingLock(self.folder, uid)
            try:
                with self.transaction():
                    if (
                        self._query("SELECT 1 FROM sessions WHERE id = ? AND state = 'running'", session_id)
                        and lock.acquire()
                    ):
                        self.end_session(session_id, "interrupted")
            finally:
                lock.release()

    def _configure(self) -> None:
        for pragma in ("foreign_keys = ON", "secure_delete = ON", "synchronous = NORMAL"):
            self.db.execute(f"PRAGMA {pragma}")
        deadline = time.monotonic() + BUSY_WAIT_S
        while True:  # SQLite does not wait for another process here, as it does everywhere else
            try:
                self.db.execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if error.sqlite_errorname != "SQLITE_BUSY" or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    def _patients(self, clause: str, *values: object) -> list[Patient]:
        found = self._query(f"SELECT code, affected, weight_kg, notes FROM patients {clause}", *values)
        return [Patient.parse(dict(zip(Patient.model_fields, row, strict=True))) for row in found]

    def _sessions(self, clause: str, *values: object) -> list[SessionRecord]:
        columns = "id, uid, patient, started, state, visit, summary, samples, steps, seconds"
        records = [
            SessionRecord(
                id_,
                uid,
                patient,
                datetime.fromisoformat(started),
                state,
                Visit.model_validate_json(visit),
                _summaries().validate_json(summary) if summary else None,
                *counts,
            )
            for id_, uid, patient, started, state, visit, summary, *counts in self._query(
                f"SELECT {columns} FROM sessions {clause}", *values
            )
        ]
        return sorted(records, key=lambda record: (record.started.timestamp(), record.id))

    def _query(self, sql: str, *values: object) -> list[Any]:
        with self._plain_errors():
            return self.db.execute(sql, values).fetchall()

    @contextlib.contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError) as error:
            raise FeedbackError(_explain(error, self.folder)) from error


@functools.cache
def _summaries() -> TypeAdapter[Summary]:
    return TypeAdapter(Summary)


def _explain(error: Exception, folder: Path) -> str:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_FULL" or getattr(error, "errno", None) == 28:
        return "The disk is full. Free some space on it."
    if name.startswith("SQLITE_BUSY"):
        return "Another program is holding the records. Close it."
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return f"{folder / FILE_NAME} is damaged. Restore it from a backup, or move it away to start anew."
    if name.startswith("SQLITE_CONSTRAINT"):
        return "The patient or the session is no longer in the records, or is there already."
    return f"{folder} cannot be written to. Check that the disk has space and is not read-only."
