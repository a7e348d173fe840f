"""A log that a user can send. It holds what failed and where in the code, and no patient data."""

import contextlib
import logging
import math
import platform
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

from feedback.records.folder import data_folder, touch_private

MAX_BYTES = 500_000
MAX_LINES = 200  # of one exception
REPEAT_S = 60.0  # a fault that comes with every sample would otherwise push its own cause out of the file


def log_path() -> Path:
    return data_folder() / "gait-feedback.log"


def release() -> str:
    """This program's version, and what it runs on."""
    from importlib import metadata

    try:
        version = metadata.version("gait-feedback")
    except metadata.PackageNotFoundError:
        version = "(not installed)"
    return f"Gait Feedback {version}, Python {platform.python_version()}, {platform.system()}"


def start_logging() -> None:
    """Send the package's log and the libraries' warnings to the file, and never to the terminal."""
    handler = _PrivateHandler(log_path())
    logger = logging.getLogger("feedback")
    logger.handlers = [handler]
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logging.lastResort = handler


class _PlaceOnly(logging.Formatter):
    """An exception's or a library's text can quote a patient's code, and a path a name, so all are left out."""

    def format(self, record: logging.LogRecord) -> str:
        text = record.getMessage() if record.name.partition(".")[0] == "feedback" else f"line {record.lineno}"
        lines = [f"{self.formatTime(record)} {record.levelname} [{release()}] {record.name}: {text}"]
        error = record.exc_info[1] if record.exc_info else None
        while error is not None and len(lines) < MAX_LINES:
            number = getattr(error, "sqlite_errorname", "") or getattr(error, "errno", "")
            lines.append(f"{type(error).__name__} {number}")
            for frame, line in traceback.walk_tb(error.__traceback__):
                lines.append(f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_name}")
            error = error.__cause__ or error.__context__
        return "\n".join(lines[:MAX_LINES])


class _PrivateHandler(RotatingFileHandler):
    def __init__(self, path: Path) -> None:
        super().__init__(path, maxBytes=MAX_BYTES, backupCount=1, encoding="utf-8", delay=True)
        self.setFormatter(_PlaceOnly())
        self._written_s: dict[tuple[object, ...], float] = {}

    def emit(self, record: logging.LogRecord) -> None:
        kind = record.name, record.lineno, record.exc_info and record.exc_info[0]
        if abs(record.created - self._written_s.get(kind, -math.inf)) > REPEAT_S:
            self._written_s[kind] = record.created
            super().emit(record)

    def _open(self) -> Any:
        touch_private(Path(self.baseFilename))
        return super()._open()

    def handleError(self, record: logging.LogRecord) -> None:
        """A full or read-only disk is reported on the screen; the log has nowhere to say so."""

    def close(self) -> None:
        with contextlib.suppress(OSError):
            super().close()
