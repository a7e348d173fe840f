"""The modes' small live pictures.

Each module here is named by a mode's `picture`, and has `draw(surface, area, live)`. It draws on a white card, within
the area, at any size, and copes with an empty `live`.
"""

import functools
import importlib
from collections.abc import Callable, Mapping

import pygame

from feedback.detect.mode import Mode

Picture = Callable[[pygame.Surface, pygame.Rect, Mapping[str, float]], None]


def picture_of(mode: Mode) -> Picture | None:
    return _load(mode.picture) if mode.picture else None


@functools.cache
def _load(name: str) -> Picture | None:
    try:
        picture: Picture = importlib.import_module(f"{__name__}.{name}").draw
    except ModuleNotFoundError:
        return None
    return picture
