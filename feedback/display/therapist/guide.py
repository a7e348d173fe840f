"""Runs any of a mode's guided checks and calibrations."""

from functools import partial

from pygame import FRect

from feedback.detect.guide import Fit, Guide
from feedback.display import draw, theme, widgets
from feedback.display.app import App
from feedback.display.dialogs import Dialog
from feedback.display.ui import Ui, centred, columns, cut_bottom, cut_left, cut_top
from feedback.session.preview import Preview

_STATES = {"working": (theme.ACCENT, "target"), "passed": (theme.GOOD, "check"), "failed": (theme.BAD, "alert")}


class GuideDialog(Dialog):
    """What the guide found is kept as soon as it has passed."""

    refresh_s = 1 / 30
    width = 760

    def __init__(self, app: App, preview: Preview, kind: type[Guide]) -> None:
        super().__init__(app)
        preview.start_guide(kind)
        assert preview.guide
        self.title, self._preview, self._guide = kind.title, preview, preview.guide
        self._typed, self._kept = "", False

    def update(self) -> None:
        prompt = self._guide.prompt
        passed, kept = prompt.state == "passed", self._kept
        self._kept = passed
        self.cancel_label = "Done" if passed else "Cancel"
        self.body_height = 400 if prompt.fits else 164
        if passed and not kept:
            self._preview.use(self._preview.detector.settings | self._guide.found)

    def close(self) -> None:
        self._preview.start_guide(None)

    def draw_body(self, ui: Ui, room: FRect) -> None:
        prompt, trouble = self._guide.prompt, self._preview.rig.trouble()
        colour, icon = _STATES[prompt.state]
        text = cut_top(room, 80, 4)
        badge = cut_left(text, 56, 18).move(0, -12).center
        ui.circle(badge, 28, theme.tint(colour, 0.14))
        ui.icon(icon, badge, 30, colour)
        ui.paragraph(prompt.text, text, 18, theme.INK)
        line = cut_top(room, 24, 8)
        if trouble and prompt.state == "working":
            ui.text(trouble, line.midleft, 14, theme.WARN, width=line.w)
        elif prompt.progress is not None:
            widgets.meter(ui, centred(line, line.w, 10), prompt.progress, colour)
        row = cut_top(room, 48, 16)
        if prompt.asks:
            place = widgets.beside(ui, cut_left(row, 260, 12), prompt.asks, 130)
            submit = partial(self._press, prompt.buttons[0], prompt.asks) if prompt.buttons else None
            widgets.field(ui, place, prompt.asks, self._typed, partial(setattr, self, "_typed"), most=12, submit=submit)
        for index, label in enumerate(prompt.buttons):
            place = cut_left(row, ui.text_width(label, 16, True) + 44, 10)
            widgets.button(ui, place, label, partial(self._press, label, prompt.asks), "quiet" if index else "primary")
        for fit, rect in zip(prompt.fits, columns(room, len(prompt.fits), 10), strict=True):
            _draw_fit(ui, rect, fit)

    def _press(self, label: str, asks: str | None) -> None:
        number = widgets.read_number(self._typed, asks) if asks and self._typed.strip() else None
        self._typed = ""
        self._preview.press(label, number)


def _draw_fit(ui: Ui, rect: FRect, fit: Fit) -> None:
    """The known values against the readings, and the line through them."""
    ui.box(rect, theme.BACKGROUND, 14)
    room = rect.inflate(-32, -20)
    ui.text(fit.label, cut_top(room, 22, 10).midleft, 14, bold=True, width=room.w)
    ui.text(f"R² {fit.r_squared:.3f}", cut_bottom(room, 20, 12).midright, 14, theme.MUTED, anchor="midright")
    if not fit.points:
        return
    xs, ys = zip(*fit.points, strict=True)
    ends = [(x, fit.slope * x + fit.intercept) for x in (min(xs), max(xs))]
    low, high = min(*ys, ends[0][1], ends[1][1]), max(*ys, ends[0][1], ends[1][1])

    def at(point: tuple[float, float]) -> tuple[float, float]:
        across, up = (point[0] - min(xs)) / (max(xs) - min(xs) or 1), (point[1] - low) / (high - low or 1)
        return room.x + room.w * across, room.bottom - room.h * up

    ui.rule(room.x, room.right, room.bottom, theme.LINE)
    draw.line(ui.surface, ui.at(at(ends[0])), ui.at(at(ends[1])), theme.FAINT, 2 * ui.scale)
    for point in fit.points:
        ui.circle(at(point), 5, theme.ACCENT)
