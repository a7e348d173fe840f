"""What every screen is."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from feedback.display.ui import Ui

if TYPE_CHECKING:
    from feedback.display.app import App


class Screen:
    """One page of the program, drawn whole from its own state on every frame.

    Move between screens with `app.push`, `app.replace`, `app.back` and `app.back_to`. A FeedbackError from a control
    or from `handle` is shown to the person. A frame is drawn after any input, after `app.wake()`, while `ui.moving`
    is set, and every `refresh_s`; otherwise the program sleeps.
    """

    refresh_s: float | None = None  # 0 for every frame
    overlay = False  # a dialog: the screen under it shows through, dimmed
    first_field = ""  # the name of the field that can be typed in at once

    def __init__(self, app: App) -> None:
        self.app: App = app

    def draw(self, ui: Ui) -> None:
        """Draw in points with `ui` and `widgets`, or in pixels on `ui.surface` with `draw`."""

    def draw_motion(self, ui: Ui) -> bool:
        """Between whole frames, draw only the part that moves, over the last one. Say whether that was possible."""
        return False

    def update(self) -> None:
        """Called before each frame, also under a dialog. This, and never `draw`, may move to another screen."""

    def handle(self, event: pygame.Event) -> bool:
        """Take an event that no control took, and say whether it was used. Unused, Escape goes back."""
        return False

    def handle_first(self, event: pygame.Event) -> bool:
        """As `handle`, for what must work even under a dialog or while a number is being typed."""
        return False

    def resume(self) -> None:
        """The screen above this one has gone."""

    def close(self) -> None:
        """This screen has gone for good, be it by Ctrl-C or a closed window: save, and let go of devices."""
