"""A log that a user can send. It holds what failed and where in the code, and no patient data."""

import contextlib
import logging
import platform
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

from feedback.records.folder import data_folder, touch_private

MAX_BYTES = 500_000


def log_path() -> Path:
    return data_folder() / "gait-feedback.log"


def start_logging() -> None:
    """Send the package's log to the file, and never to the terminal."""
    handler = _PrivateHandler(log_path(), maxBytes=MAX_BYTES, backupCount=1, encoding="utf-8", delay=True)
    handler.setFormatter(
        _PlaceOnly(f"%(asctime)s %(levelname)s {platform.system()} {platform.python_version()} %(name)s: %(message)s")
    )
    logger = logging.getLogger("feedback")
    logger.handlers = [handler]
    logger.setLevel(logging.INFO)
    logger.propagate = False


class _PlaceOnly(logging.Formatter):
    def formatException(self, info: Any) -> str:
        """An exception's text can quote a patient's code, and a full path a user's name, so both are left out."""
        lines: list[str] = []
        error = info[1]
        while error is not None and len(lines) < 200:
            lines.append(
                f"{type(error).__name__} {getattr(error, 'sqlite_errorname', '') or getattr(error, 'errno', '')}"
            )
            for frame in traceback.extract_tb(error.__traceback__):
                lines.append(f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}")
            error = error.__cause__
        return "\n".join(lines)


class _PrivateHandler(RotatingFileHandler):
    def _open(self) -> Any:
        touch_private(Path(self.baseFilename))
        return super()._open()

    def handleError(self, record: logging.LogRecord) -> None:
        """A full or read-only disk is reported on the screen; the log has nowhere to say so."""

    def close(self) -> None:
        with contextlib.suppress(OSError):
            super().close()
