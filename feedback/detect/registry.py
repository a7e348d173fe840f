"""The training modes by name. Ours are imported on first use, so that the window opens fast."""

import importlib

from feedback.detect.base import Detector, Settings
from feedback.detect.mode import Mode
from feedback.errors import FeedbackError

_BUILT_IN = ("pelvis", "shoe", "foot", "walker", "step-height", "pronation")
_added: dict[str, Mode] = {}


def mode_names() -> list[str]:
    return [*_BUILT_IN, *_added]


def get_mode(name: str) -> Mode:
    """The training mode of that name."""
    if name in _BUILT_IN:
        mode: Mode = importlib.import_module(f"feedback.detect.{name.replace('-', '_')}").MODE
        return mode
    if name not in _added:
        raise FeedbackError(f"There is no mode {name!r}; allowed: {', '.join(mode_names())}.")
    return _added[name]


def register_mode(mode: Mode) -> None:
    """Add a training mode, so that profiles can name it."""
    if mode.name in _BUILT_IN:
        raise FeedbackError(f"The mode name {mode.name!r} is taken. Choose another.")
    _added[mode.name] = mode


def new_detector(mode: str, settings: Settings | None = None) -> Detector:
    """A fresh detector of the named mode, such as "pelvis". Pass a recording's `settings` along with its samples."""
    return get_mode(mode).new_detector(settings)
