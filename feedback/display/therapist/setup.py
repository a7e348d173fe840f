"""Set-up: where the sensors go, their live signal, and whether the walk can start."""

from functools import partial

from pygame import FRect

from feedback.devices.placement import sites_of
from feedback.devices.source import Link
from feedback.display import equipment, plot, theme, widgets, words
from feedback.display.app import App
from feedback.display.dialogs import dropdown
from feedback.display.pictures import picture_of
from feedback.display.screen import Screen
from feedback.display.therapist.body import draw_wearing
from feedback.display.therapist.guide import GuideDialog
from feedback.display.therapist.page import GAP, draw_readiness, page
from feedback.display.therapist.targets import TargetsScreen
from feedback.display.therapist.visit import Appointment
from feedback.display.ui import Action, Ui, centred, cut_bottom, cut_left, cut_right, cut_top, rows


class SetupScreen(Screen):
    """The devices stay open for as long as this screen is in the stack."""

    refresh_s = 1 / 30

    def __init__(self, app: App, appointment: Appointment, on_close: Action) -> None:
        super().__init__(app)
        self.appointment, self._on_close = appointment, on_close
        self._mode = appointment.rig.wanted.mode
        self._side_height = 0.0
        app.speaker.volume = appointment.choices.volume

    def close(self) -> None:
        self.appointment.close(self.app.store)
        self._on_close()

    def draw(self, ui: Ui) -> None:
        appointment, mode = self.appointment, self._mode
        room, footer = page(self.app, "Set-up", appointment.subtitle, simulated=appointment.rig.simulated)
        wearing = ui.card(cut_left(room, 0.3 * room.w, GAP), "Where it goes")
        ui.paragraph(mode.wearing, cut_bottom(wearing, ui.text_height(mode.wearing, wearing.w, 15), 14), 15, theme.INK)
        draw_wearing(ui, wearing, mode.parts, mode.optional_parts)
        side = cut_right(room, 330, GAP)
        self._draw_signal(ui, ui.card(room, "Live signal"))
        with ui.scrolling("Devices", ui.card(side), self._side_height) as column:
            top = column.y
            self._draw_side(ui, column)
            self._side_height = column.y - top
        widgets.button(ui, cut_right(footer, 230, GAP), "Targets", self._go_on, "primary", icon="next", size=18)
        draw_readiness(ui, footer, appointment.status())

    def _draw_signal(self, ui: Ui, room: FRect) -> None:
        preview, labels = self.appointment.preview, self._mode.traces
        ui.text(words.counted(preview.steps, "step"), (room.right, room.y - 27), 15, theme.MUTED, anchor="midright")
        heard = self.appointment.rig.trouble() is None
        if picture := picture_of(self._mode):
            place = cut_top(room, room.h * (0.55 if labels else 1), 8)
            picture(
                ui.surface,
                ui.px(centred(place, min(place.size), min(place.size))),
                preview.detector.live if heard else {},
            )
        if not heard:
            ui.icon("no signal", (room.centerx, room.centery - 20), 56, theme.FAINT)
            ui.text("No signal", (room.centerx, room.centery + 28), 16, theme.MUTED, anchor="center")
            return
        trace = plot.recent(list(preview.detector.trace))
        for column, (label, rect) in enumerate(zip(labels, rows(room, len(labels), 10), strict=True), 1):
            plot.draw_signal(ui, rect, trace, column, label, 2)

    def _draw_side(self, ui: Ui, room: FRect) -> None:
        rig, mode = self.appointment.rig, self._mode
        _heading(ui, room, "Devices")
        for link in rig.links:
            self._draw_link(ui, room, link)
        for note in rig.assumptions:
            _note(ui, room, note)
        if mode.guides:
            _heading(ui, room, "Checks", 8)
        for kind in mode.guides:
            start = partial(lambda kind: self.app.push(GuideDialog(self.app, self.appointment.preview, kind)), kind)
            widgets.button(ui, cut_top(room, 40, 8), kind.title, start, size=15)
        if settings := [setting for setting in mode.settings if not setting.hidden]:
            _heading(ui, room, "Settings", 10)
        for setting in settings:
            value = self.appointment.preview.detector.settings[setting.name]
            equipment.setting_row(self.app, room, setting, value, partial(self._change, setting.name))

    def _draw_link(self, ui: Ui, room: FRect, link: Link) -> None:
        equipment.link_row(ui, cut_top(room, equipment.LINK_HEIGHT, 4), link)
        if link.address:
            sites = {site: words.site_name(site) for site in sites_of((*self._mode.parts, *self._mode.optional_parts))}
            assign = partial(self.appointment.rig.assign, link.address)
            dropdown(
                self.app,
                cut_top(room, 38, 8),
                f"Where {link.name} is worn",
                sites | {"": "Not in use"},
                link.site,
                assign,
            )
        if link.message:
            _note(ui, room, link.message)

    def _change(self, name: str, value: float | str) -> None:
        preview = self.appointment.preview
        preview.use(preview.detector.settings | {name: value})

    def _go_on(self) -> None:
        self.app.push(TargetsScreen(self.app, self.appointment))


def _heading(ui: Ui, room: FRect, title: str, space: float = 0) -> None:
    cut_top(room, space)
    ui.text(title, cut_top(room, 26, 10).midleft, 19, bold=True)


def _note(ui: Ui, room: FRect, text: str) -> None:
    ui.paragraph(text, cut_top(room, ui.text_height(text, room.w, 13), 10), 13)
