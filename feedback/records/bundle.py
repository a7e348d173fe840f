"""Carries one patient's records from one store to another, as from home to the clinic."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from feedback.records import rows
from feedback.records.bundle_format import (
    DiaryLine,
    EventLine,
    Header,
    Item,
    SessionLine,
    StepLine,
    read_items,
    write_items,
)
from feedback.records.folder import replacing
from feedback.records.plan import add_doses, doses
from feedback.records.store import Store

SUFFIX = ".gaitbundle"


@dataclass(slots=True)
class Merged:
    """What an import added."""

    code: str
    sessions: int = 0
    sessions_known: int = 0  # in the store already
    diary_entries: int = 0

    def __str__(self) -> str:
        known = f" Already here: {self.sessions_known}." if self.sessions_known else ""
        return f"Patient {self.code}. New sessions: {self.sessions}. New notes: {self.diary_entries}.{known}"


def write_bundle(store: Store, code: str, path: Path) -> None:
    """Write everything of a patient's, but for a walk that is still going on."""
    with replacing(path) as draft:
        write_items(draft, _items(store, store.patient(code).code))


def import_bundle(store: Store, path: Path) -> Merged:
    """Add what the store lacks, and change nothing that it has. The whole file is checked before anything is added."""
    for _ in read_items(path):
        pass
    items = read_items(path)
    header = next(items)
    assert isinstance(header, Header)
    merged = Merged(header.patient.code)
    with store.transaction():
        if store.find_patient(merged.code) is None:
            store.save_patient(header.patient)
        add_doses(store, merged.code, [*header.doses, *doses(store, merged.code)])
    item = next(items, None)
    while item is not None:
        if isinstance(item, SessionLine):
            item = _merge_session(store, item, items, merged)
            continue
        if isinstance(item, DiaryLine):
            merged.diary_entries += store.add_to_diary(merged.code, item.day, item.kind, item.text, item.uid)
        item = next(items, None)
    return merged


def _items(store: Store, code: str) -> Iterator[Item]:
    yield Header(patient=store.patient(code), doses=doses(store, code))
    yield from (DiaryLine(**asdict(entry)) for entry in store.diary(code))
    for session in store.sessions(code):
        if session.state == "running" or session.summary is None:
            continue
        yield SessionLine(
            uid=session.uid, started=session.started, state=session.state, visit=session.visit, summary=session.summary
        )
        yield from (StepLine(record=record) for record in store.steps(session))
        yield from (EventLine(event=event) for event in store.events(session))
        yield from store.sample_rows(session)


def _merge_session(store: Store, session: SessionLine, items: Iterator[Item], merged: Merged) -> Item | None:
    """Take one session's items, in a transaction of its own so that a walk elsewhere is not kept waiting."""
    with store.transaction() as db:
        if store.session(session.uid):
            merged.sessions_known += 1
            return next((item for item in items if isinstance(item, SessionLine)), None)
        session_id = store.begin_session(merged.code, session.visit, session.started, session.uid)
        store.end_session(session_id, session.state, session.summary)
        merged.sessions += 1
        for item in items:
            if isinstance(item, rows.SampleRow):
                rows.write_sample_row(db, session_id, item)
            elif isinstance(item, StepLine | EventLine):
                rows.write_outputs(db, session_id, [item.record if isinstance(item, StepLine) else item.event])
            else:
                return item
    return None
