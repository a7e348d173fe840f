"""Turns a recording into a saved session: a walk that was observed, with no targets and no feedback."""

import hashlib
from datetime import datetime
from pathlib import Path

from feedback.coach.outcomes import paretic_first
from feedback.coach.profile import Phase, Profile
from feedback.coach.visit import Patient, Visit
from feedback.detect.mode import Mode
from feedback.records.read import Recording
from feedback.records.store import SessionRecord, Store
from feedback.samples import Samples, with_side
from feedback.session.engine import Engine


def import_recording(
    store: Store, patient: Patient, mode: Mode, recording: Recording, path: Path
) -> SessionRecord | None:
    """Add the walk, dated by its file. None if this patient has it already."""
    with path.open("rb") as file:
        uid = hashlib.file_digest(file, lambda: hashlib.sha256(patient.code.encode())).hexdigest()[:32]
    profile = Profile(name="imported", title="Imported recording", mode=mode.name, phases=(Phase(kind="observation"),))
    settings = mode.complete(recording.settings)
    visit = Visit(profile=profile, affected=patient.affected, settings=settings, sources=("import",))
    with store.transaction():
        if store.session(uid):
            return None
        store.save_patient(patient)
        started = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
        session_id = store.begin_session(patient.code, visit, started, uid)
        _run(store, session_id, visit, recording)
        store.end_session(session_id, "complete")
    return store.session(uid)


def _run(store: Store, session_id: int, visit: Visit, recording: Recording) -> None:
    engine, origin_s = Engine(visit), None
    for block in recording.blocks():
        origin_s = block.time_s[0] if origin_s is None else origin_s
        site = with_side(block.site, paretic_first(visit.affected)[0])
        block = Samples(site, block.channels, block.time_s - origin_s, block.values)
        store.append(session_id, [block], engine.feed(block))
    store.append(session_id, [], engine.command("end"))
