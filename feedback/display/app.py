"""The frame loop and the stack of screens, and the ways in from the command line."""

import contextlib
import functools
import logging
import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import pygame
from pygame import FRect

from feedback.coach.visit import Patient
from feedback.display import theme, widgets
from feedback.display.controls import ENTER, Controls
from feedback.display.frames import WHOLE_FRAME_S, Fade, Pace
from feedback.display.screen import Screen
from feedback.display.sound import Speaker
from feedback.display.ui import Action, Ui
from feedback.display.window import Window, has_display
from feedback.errors import FeedbackError
from feedback.records.store import Store
from feedback.session.live import Session

__all__ = ["App", "Screen", "has_display", "save_screenshot", "show_home", "show_walk"]

T = TypeVar("T")
LISTEN_S = 0.025  # how often a resting screen looks for input
CARET_S = 0.25
SCREENSHOT_SIZE = (1280, 720)
_INPUT = (pygame.MOUSEBUTTONDOWN, pygame.KEYDOWN)
_FAULT = "That failed on a fault of our own ({}). Nothing was lost. If it happens again, send us the log file."
log = logging.getLogger(__name__)


class App:
    """Owns the window. Only `wake` may be called from another thread."""

    def __init__(self, speaker: Speaker, store: Store | None = None, size: tuple[int, int] | None = None) -> None:
        self.speaker = speaker
        self.window: Window = Window(size)
        self.ui = Ui(self.window.surface)
        self.controls = Controls(self.ui, self.draw)
        self.pace = Pace()
        self.screens: list[Screen] = []  # the last is on top; with none left the program ends
        self.busy = ""  # the slow work under way
        self.message = ""
        self._message_colour = theme.GOOD
        self._message_until_s = 0.0
        self._store = store
        self._woken = threading.Event()
        self._finished_work: queue.SimpleQueue[Action] = queue.SimpleQueue()
        self._stale, self._has_drawn = True, False
        self._failed_to_draw: Screen | None = None
        self._fade = Fade()

    @property
    def store(self) -> Store:
        """The main thread's store."""
        self._store = self._store or Store.open_or_stand_in()
        return self._store

    def push(self, screen: Screen) -> None:
        """Show a screen over the present one."""
        self.screens.append(screen)
        self._turn_page()
        if screen.first_field:
            self.draw()
            self.controls.focus(screen.first_field)
            self._stale = True

    def replace(self, screen: Screen) -> None:
        """Close the present screen, and show this one instead."""
        self.screens.pop().close()
        self.push(screen)

    def back(self) -> None:
        self.back_to(self.screens[-2] if len(self.screens) > 1 else None)

    def back_to(self, screen: Screen | None) -> None:
        """Close every screen above this one. With None, close them all, which ends the program."""
        while self.screens and self.screens[-1] is not screen:
            self.screens.pop().close()
        self._turn_page()
        if self.screens:
            self.screens[-1].resume()

    def wake(self) -> None:
        """Draw a frame at once."""
        self._woken.set()

    def tell(self, message: str, *, good: bool = True) -> None:
        """Show a message for as long as it takes to read."""
        self.message, self._message_colour = message, theme.GOOD if good else theme.BAD
        self._message_until_s = time.perf_counter() + 4 + len(message) / 15
        self._stale = True

    def wait_for(self, title: str, job: Callable[[], T], then: Callable[[T], object]) -> None:
        """Run a slow job on a thread, and then hand its result over on the main thread.

        Meanwhile the title is shown and no control can be pressed. An error is shown instead of `then`. The program
        does not end before the job does.
        """

        def run() -> None:
            try:
                self._finished_work.put(functools.partial(then, job()))
            except Exception as error:
                self._finished_work.put(functools.partial(self._complain, error))
            self.wake()

        self.busy, self._stale = title, True
        threading.Thread(target=run, name="work").start()

    def work(
        self, title: str, job: Callable[[Store], T], then: Callable[[T], object], *, changes: bool = False
    ) -> None:
        """As `wait_for`, with a store of the job's own. One that `changes` the records needs the real ones."""
        folder = self.store.folder

        def with_store() -> T:
            with Store(folder) if changes else Store.open_or_stand_in(folder) as store:
                return job(store)

        self.wait_for(title, with_store, then)

    def run(self) -> None:
        """Show the screens until none is left or the window is closed."""
        try:
            while self.screens:
                self.step()
                self.sleep()
        finally:
            self.close()

    def step(self) -> None:
        """Take what has happened, and draw a frame if one is due."""
        for event in self.window.events():
            self.handle(event)
        while self.screens and not self._finished_work.empty():
            self.busy = ""
            with self.telling_errors():
                self._finished_work.get()()
        if self._woken.is_set():
            self._woken.clear()
            self._stale = True
        if self._stale or time.perf_counter() >= self.pace.due_s:
            self._update()
            if self._stale or not self._draw_motion():
                self.draw()
            self.window.show_frame()

    def handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.back_to(None)
        if event.type == pygame.MOUSEMOTION:
            self._stale |= self.controls.point_at(event.pos)
        elif event.type in _INPUT and self._stale:
            self._update()
            self.draw()  # input goes to what the input before it brought up
        if self._message_colour == theme.BAD and _is_answer(event):
            self.message = ""  # if the fault is still there, it is told of again
        if self.screens and not self.busy:
            with self.telling_errors():
                takers = (self._shown()[0].handle_first, self.controls.handle, self.screens[-1].handle)
                if not any(take(event) for take in takers):
                    self._handle_anywhere(event)
        self._stale |= event.type != pygame.MOUSEMOTION

    def draw(self) -> None:
        now, ui = time.perf_counter(), self.ui
        ui.begin(self.window.surface, self.pace.time_passed_s(now))
        self._stale, self._has_drawn = False, True
        shown = self._shown()
        for screen in shown:
            if screen.overlay:
                self._dim()
            self._draw_screen(screen)
        self.controls.draw()
        fading = self._fade.draw(ui)
        self._draw_messages(now)
        covered = fading or self.message or self.busy or ui.editing
        self.pace.whole_due_s = now if covered else now + WHOLE_FRAME_S
        self._plan_next_frame(now)

    def close(self) -> None:
        with contextlib.ExitStack() as closing:  # every screen is closed, top first, even if one fails
            closing.callback(self.window.close)
            if self._store:
                closing.callback(self._store.close)
            closing.callback(self.controls.stop_editing)
            while self.screens:
                closing.callback(self.screens.pop(0).close)

    @contextlib.contextmanager
    def telling_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._complain(error)

    def _shown(self) -> list[Screen]:
        return self.screens[max((n for n, screen in enumerate(self.screens) if not screen.overlay), default=0) :]

    def _update(self) -> None:
        """A screen that another's `update` brings up is updated too, before it is first drawn."""
        updated: list[Screen] = []
        while screen := next((screen for screen in self._shown() if screen not in updated), None):
            updated.append(screen)
            with self.telling_errors():
                screen.update()

    def _draw_screen(self, screen: Screen) -> None:
        """A fault in drawing must not end a walk: its keys, sounds and saving go on. It is told of once."""
        try:
            screen.draw(self.ui)
        except Exception as error:
            self.ui.surface.set_clip(None)
            if self._failed_to_draw is not screen:
                self._failed_to_draw = screen
                self._complain(error)

    def _draw_motion(self) -> bool:
        now, ui = time.perf_counter(), self.ui
        if now >= self.pace.whole_due_s or not self.screens or ui.surface is not self.window.surface:
            return False
        ui.dt_s = self.pace.time_passed_s(now)
        drawn = False
        with contextlib.suppress(Exception):  # the whole frame that follows meets the same fault, and tells of it
            drawn = self.screens[-1].draw_motion(ui)
        if drawn:
            self._plan_next_frame(now)
        return drawn

    def _plan_next_frame(self, now: float) -> None:
        waits_s = [screen.refresh_s for screen in self._shown() if screen.refresh_s is not None]
        waits_s += [0.0] * self.ui.moving + [CARET_S] * bool(self.ui.editing or self.message)
        next_in_s = min(waits_s, default=math.inf)
        self.pace.drawn(now, next_in_s, resting=next_in_s >= WHOLE_FRAME_S and not self.ui.editing)

    def _complain(self, error: Exception) -> None:
        if not isinstance(error, FeedbackError):
            log.error("A control failed", exc_info=error)
        self.tell(str(error) if isinstance(error, FeedbackError) else _FAULT.format(type(error).__name__), good=False)

    def _handle_anywhere(self, event: pygame.Event) -> None:
        if event.type != pygame.KEYDOWN:
            return
        if event.key == pygame.K_ESCAPE and len(self.screens) > 1:
            self.back()
        elif event.key == pygame.K_F11 or (event.key == pygame.K_ESCAPE and self.window.full_screen):
            self.window.toggle_full_screen()

    def _turn_page(self) -> None:
        self.controls.stop_editing()
        self.ui.forget()
        if self._has_drawn:
            self._fade.start(self.window.surface)
        self._stale = True
        if self._message_colour == theme.BAD:
            self.message = ""

    def sleep(self) -> None:
        """Wait until the next frame is due, or it is time to look for input."""
        if not self._stale:
            self._woken.wait(min(self.pace.due_s - time.perf_counter() - 0.001, LISTEN_S))

    def _dim(self) -> None:
        self.ui.drop_spots()
        self.ui.surface.fill((150, 156, 170), special_flags=pygame.BLEND_RGB_MULT)

    def _draw_messages(self, now: float) -> None:
        ui = self.ui
        if now > self._message_until_s:
            self.message = ""
        if words := self.busy or self.message:
            width = min(ui.text_width(words, 15) + 70, 720)
            rect = FRect(ui.area.centerx - width / 2, 16, width, widgets.notice_height(ui, words, width))
            colour = theme.ACCENT if self.busy else self._message_colour
            icon = "clock" if self.busy else "check" if colour == theme.GOOD else "alert"
            widgets.notice(ui, rect, words, colour, icon)
            ui.box(rect, colour, 14, 1.4)
        if self.busy:
            ui.drop_spots()


def _is_answer(event: pygame.Event) -> bool:
    if event.type == pygame.MOUSEBUTTONDOWN:
        return bool(event.button == pygame.BUTTON_LEFT)
    return event.type == pygame.KEYDOWN and event.key in (*ENTER, pygame.K_TAB, pygame.K_ESCAPE)


def show_home() -> None:
    """Open the window at the family's Play button, if a plan has been opened here, or else at the home screen."""
    from feedback.display.family import first_screen
    from feedback.display.therapist.home import HomeScreen

    with contextlib.closing(Speaker()) as speaker:
        app = App(speaker)
        app.push(first_screen(app) or HomeScreen(app))
        app.run()


def show_walk(session: Session, speaker: Speaker, patient: Patient) -> None:
    """Start the session and show it until it is done or the window is closed. The caller then finishes it."""
    from feedback.display.walk import WalkScreen

    app = App(speaker)
    app.push(WalkScreen(app, session, patient, on_done=lambda: app.back_to(None)))
    app.run()


def save_screenshot(session: Session, speaker: Speaker, patient: Patient, path: Path) -> None:
    """Save the patient's screen as it was at the end of a walk. It needs no window."""
    from feedback.display.walk import last_frame
    from feedback.records.folder import replacing

    image = last_frame(session, speaker, patient, SCREENSHOT_SIZE)
    with replacing(path) as draft, draft.open("wb") as file:
        pygame.image.save(image, file, path.name if path.suffix.lower() in (".jpg", ".jpeg", ".bmp") else "png")
