"""Saves a walk as it happens, on a thread of its own, so that feedback never waits for the disk."""

import logging
import threading
import time
import uuid
from datetime import datetime
from pathlib import Path

from feedback.coach.events import Output
from feedback.coach.summary import Summary
from feedback.coach.visit import Patient, Visit
from feedback.errors import FeedbackError
from feedback.records.folder import data_folder
from feedback.records.store import Store
from feedback.records.walking_lock import WalkingLock
from feedback.samples import Samples

SAVE_EVERY_S = 0.25  # a killed process may lose 1 s at most
STALLED_S = 2.0
BATCH_BLOCKS = 500
MAX_WAITING_BLOCKS = 200_000  # about 100 MB, or half an hour at 100 Hz, held for a disk that may come back
CLOSE_WAIT_S = 15.0
log = logging.getLogger(__name__)


class Recorder:
    """While the disk fails, it keeps the walk in memory, warns, and tries again. With no samples, it saves nothing."""

    def __init__(self, patient: Patient, visit: Visit, folder: Path | None = None) -> None:
        self.uid = uuid.uuid4().hex
        self._patient = patient
        self._visit = visit
        self._folder = folder or data_folder()
        self._started = datetime.now().astimezone()
        self._waiting: list[tuple[Samples | None, list[Output]]] = []  # appended by `add`, cut from the front here
        self._overflowed = False
        self._failure: str | None = None
        self._writing_since_s: float | None = None
        self._summary: Summary | None = None
        self._wake = threading.Event()
        self._store: Store | None = None
        self._lock = WalkingLock(self._folder, self.uid)
        self._session_id: int | None = None
        self._thread = threading.Thread(target=self._run, name="recorder", daemon=True)
        self._thread.start()

    @property
    def warning(self) -> str | None:
        """Why the walk is not being saved, with the cure."""
        since_s = self._writing_since_s
        if self._failure:
            return f"Not saved. {self._failure}"
        if since_s is not None and time.monotonic() - since_s > STALLED_S:
            return "Not saved yet: the disk is not answering. Keep the program open until it does."
        if self._overflowed:
            return "The disk failed for too long, so this walk is saved only up to then. Start a new walk."
        return None

    @property
    def finished(self) -> bool:
        """After `close`: nothing is left waiting for the disk."""
        return not self._thread.is_alive()

    def add(self, block: Samples | None, outputs: list[Output]) -> None:
        """Never blocks."""
        self._overflowed |= len(self._waiting) >= MAX_WAITING_BLOCKS
        if not self._overflowed:
            self._waiting.append((block, outputs))

    def wait_for_room(self) -> None:
        """Hold back a recording that is played faster than a working disk can take it."""
        while len(self._waiting) > 2 * BATCH_BLOCKS and self._thread.is_alive() and not self.warning:
            self._wake.set()
            time.sleep(0.002)

    def close(self, summary: Summary) -> None:
        """Save the rest. If the disk fails even now, the thread keeps trying for as long as the program runs."""
        self._summary = summary
        self._wake.set()
        deadline = time.monotonic() + CLOSE_WAIT_S
        self._thread.join(2 * SAVE_EVERY_S)
        while self._thread.is_alive() and not self._failure and time.monotonic() < deadline:
            self._thread.join(0.05)

    def _run(self) -> None:
        while not self._try_saving(self._summary):
            self._wake.wait(SAVE_EVERY_S)
            self._wake.clear()
        self._lock.release()
        if self._store:
            self._store.close()

    def _try_saving(self, summary: Summary | None) -> bool:
        """Save what is waiting, and say whether the session is now whole."""
        try:
            self._save(summary)
        except Exception as error:
            if not self._failure:
                log.exception("Saving failed")
            plain = isinstance(error, FeedbackError)
            self._failure = str(error) if plain else f"Saving failed ({type(error).__name__}). Check the disk."
            return False
        finally:
            self._writing_since_s = None
        self._failure = None
        return summary is not None

    def _save(self, summary: Summary | None) -> None:
        self._writing_since_s = time.monotonic()
        store = self._store = self._store or Store(self._folder)
        if self._session_id is None:
            if not any(block for block, _ in self._waiting[:]):
                return
            self._session_id = self._begin(store)
        for _ in range(0, len(self._waiting), BATCH_BLOCKS):
            self._writing_since_s = time.monotonic()
            batch = self._waiting[:BATCH_BLOCKS]
            blocks = [block for block, _ in batch if block]
            store.append(self._session_id, blocks, (output for _, outputs in batch for output in outputs))
            del self._waiting[: len(batch)]
        if summary and self._overflowed:
            store.end_session(self._session_id, "interrupted")
        elif summary:
            store.end_session(self._session_id, "complete", summary)

    def _begin(self, store: Store) -> int:
        with store.transaction():
            self._lock.acquire()
            if store.find_patient(self._patient.code) is None:
                store.save_patient(self._patient)
            return store.begin_session(self._patient.code, self._visit, self._started, self.uid)
