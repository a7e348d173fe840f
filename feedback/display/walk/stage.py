"""What the patient sees: one of the views or, while there is no feedback, a calm sign."""

import math
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from feedback.coach.outcomes import paretic_first
from feedback.coach.visit import Patient
from feedback.display import draw, plot, theme
from feedback.display.pictures import picture_of
from feedback.display.sound import Speaker
from feedback.display.ui import Ui, centred, columns, cut_bottom, cut_left, cut_right, rows
from feedback.display.walk.bars import Bars
from feedback.samples import SIDES, Array, Side
from feedback.session.live import Session, View

if TYPE_CHECKING:
    from feedback.display.game import GameView

VIEWS = {"trace": "Trace", "bars": "Bars", "single": "Single", "game": "Game"}
RIM = 14  # twice the edge of the card that holds its round corners
PEAK_WITHIN_S = 0.25  # of the landing


class Stage:
    def __init__(self, session: Session, speaker: Speaker, patient: Patient) -> None:
        self._session, self._speaker, self._patient = session, speaker, patient
        profile = session.visit.profile
        self.kind: str = profile.view
        self.bars = Bars(profile.trained)
        self.more_traces = False
        self.single_leg: Side | None = None  # unless it is chosen, the one that is being trained
        self._picture = picture_of(session.mode)
        self._game: GameView | None = None

    def always_moves(self, view: View) -> bool:
        live = self.kind == "trace" or (self.kind == "bars" and self._picture is not None)
        return self.kind == "game" or (live and view.coach.feedback_on)

    def leg_shown(self, view: View) -> Side:
        legs = paretic_first(self._session.visit.affected)
        return self.single_leg or next((leg for leg in legs if view.coach.legs[leg].goal.direction != "off"), legs[0])

    def draw(self, ui: Ui, rect: FRect, view: View, *, wordless: bool, again: bool = False) -> None:
        """`again` draws over the last frame, whose card is still there."""
        self.bars.rewards.follow(view, ui.dt_s)
        if self.kind == "game":
            self._draw_game(ui, rect, view)
            return
        if again:
            ui.box(rect.inflate(-RIM, -RIM), theme.CARD)
        room = rect.inflate(-48, -48) if again else ui.card(rect)
        ui.surface.set_clip(ui.px(rect.inflate(-RIM, -RIM)))
        if not view.coach.feedback_on:
            _draw_sign(ui, room, view)
        elif self.kind == "single":
            column = centred(room, 0.46 * room.h, room.h)
            self.bars.draw(ui, column, self.leg_shown(view), view, numbers=not wordless)
        elif self.kind == "trace":
            for side, column in zip(SIDES, columns(cut_right(room, 0.36 * room.w, 36), 2, 16), strict=True):
                self.bars.draw(ui, column.move(-8, 0), side, view, numbers=not wordless)
            self._draw_traces(ui, room, view, wordless)
        else:
            self._draw_pair(ui, room, view, wordless)
        ui.surface.set_clip(None)

    def handle(self, event: pygame.Event) -> bool:
        return bool(self.kind == "game" and self._game and self._game.handle(event))

    def close(self) -> None:
        if self._game:
            self._game.close()
            self._game = None

    def _draw_pair(self, ui: Ui, room: FRect, view: View, wordless: bool) -> None:
        picture = None if wordless else self._picture
        width = min(0.42 * room.h, (0.26 if picture else 0.4) * room.w)
        gap = min(0.9 * room.w - 2 * width, 0.75 * room.h) if picture else 0.25 * width
        middle = centred(room, 2 * width + gap, room.h)
        for side, cut in zip(SIDES, (cut_left, cut_right), strict=True):
            self.bars.draw(ui, cut(middle, width), side, view, numbers=not wordless)
        if picture:
            picture(ui.surface, ui.px(centred(middle, gap - 24, gap - 24)), view.live)

    def _draw_traces(self, ui: Ui, room: FRect, view: View, wordless: bool) -> None:
        labels, trace = self._session.mode.traces, plot.recent(self._session.trace())
        if self.more_traces and len(labels) > 1:
            lower = rows(cut_bottom(room, room.h * (0.3 if len(labels) == 2 else 0.45), 16), len(labels) - 1, 12)
            for column, rect in enumerate(lower, 2):
                plot.draw_signal(ui, rect, trace, column, "" if wordless else labels[column - 1], 2)
        if labels and (axes := plot.draw_signal(ui, room, trace, 1, "" if wordless else labels[0])):
            self._mark_peaks(ui, axes, trace, view, wordless)

    def _mark_peaks(self, ui: Ui, axes: plot.Axes, trace: Array, view: View, wordless: bool) -> None:
        for record in view.steps:
            step = record.step
            if step.leg is None or record.value is None or step.contact_s - PEAK_WITHIN_S < trace[0, 0]:
                continue
            start, end = trace[:, 0].searchsorted((step.contact_s - PEAK_WITHIN_S, step.contact_s + PEAK_WITHIN_S))
            if start < end and math.isfinite((peak := trace[start + trace[start:end, 1].argmax()])[1]):
                x, y = float(axes.x(peak[0])), float(axes.y(peak[1]))
                draw.leg_mark(ui.surface, ui.at((x, y)), 12 * ui.scale, step.leg, theme.CARD)
                draw.leg_mark(ui.surface, ui.at((x, y)), 9 * ui.scale, step.leg)
                if not wordless and not self.bars.measure.rungs:
                    text = f"{record.value:.{self.bars.measure.digits}f}"
                    ui.text(text, (x, y - 24), 15, theme.LEG[step.leg], bold=True, anchor="center")

    def _draw_game(self, ui: Ui, rect: FRect, view: View) -> None:
        if self._game is None:
            from feedback.display.game import GameView

            self._game = GameView(self._session.visit, self._patient, self._speaker)
        ui.surface.set_clip(ui.px(rect))
        self._game.draw(ui.surface, ui.px(rect), view, ui.dt_s)
        ui.surface.set_clip(None)


def sign_for(view: View) -> tuple[str, theme.Colour]:
    """The icon that tells the patient what is going on, without a word about their steps."""
    if view.coach.paused:
        return "pause", theme.MUTED
    if view.trouble:
        return "alert" if view.trouble == view.status.message else "no signal", theme.WARN
    if view.coach.finished:
        return "check", theme.GOOD
    return ("rest", theme.GOOD) if view.coach.phase.kind == "rest" else ("walk", theme.ACCENT)


def _draw_sign(ui: Ui, room: FRect, view: View) -> None:
    (icon, colour), coach, radius = sign_for(view), view.coach, 0.33 * min(room.size)
    ui.circle(room.center, 0.86 * radius, theme.tint(colour, 0.09))
    ui.icon(icon, room.center, radius, colour)
    if coach.phase.seconds:
        centre, width = ui.at(room.center), round(0.03 * radius * ui.scale) * 2
        draw.circle(ui.surface, centre, radius * ui.scale + width / 2, theme.TRACK, width)
        draw.arc(
            ui.surface, centre, radius * ui.scale, 0, 360 * coach.phase_elapsed_s / coach.phase.seconds, colour, width
        )
