"""Tells a session that another copy of the program is still recording from one whose process died.

The recorder holds an exclusive lock on an empty SQLite file. Every system frees it when the process ends.
"""

import contextlib
import sqlite3
from pathlib import Path

from feedback.records.folder import touch_private


class WalkingLock:
    def __init__(self, folder: Path, uid: str) -> None:
        self._path = folder / f"walking-{uid}.lock"
        self._db: sqlite3.Connection | None = None

    def acquire(self) -> bool:
        """Take the lock, unless someone else holds it."""
        if self._db is None:
            db = sqlite3.connect(touch_private(self._path), timeout=0, isolation_level=None)
            try:
                db.execute("PRAGMA journal_mode = OFF")
                db.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                db.close()
                if error.sqlite_errorname == "SQLITE_BUSY":
                    return False
                raise
            self._db = db
        return True

    def release(self) -> None:
        if self._db is not None:
            self._db.close()
            self._db = None
            with contextlib.suppress(OSError):
                self._path.unlink()
