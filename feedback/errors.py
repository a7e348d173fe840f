"""The error that users see."""

import importlib
from types import ModuleType


class FeedbackError(Exception):
    """A problem that a user can mend. The message names the cause and the cure, and is shown without a traceback."""


def lab_library(name: str, purpose: str) -> ModuleType:
    """Import one of the optional libraries, or say how to install it."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise FeedbackError(
            f'{purpose} needs the optional library {name}. In the project\'s folder, run: pip install ".[lab]"'
        ) from error
