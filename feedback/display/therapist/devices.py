"""Choosing a device. The result is a source's name, as `--source` takes it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from feedback.devices.sources import kind_of
from feedback.display.app import App
from feedback.display.dialogs import AskText, Choose, Option
from feedback.display.files import FileChooser
from feedback.display.ui import Action
from feedback.errors import FeedbackError

Take = Callable[[str], object]
# By kind of source: its name, what it is, and its icon.
DEVICES = {
    "threespace": ("3-Space sensor", "By USB cable or dongle; found by itself", "plug"),
    "ble": ("Bluetooth shoe or sensors", "Found by themselves, and remembered for the patient", "signal"),
    "legacy-shoe": ("The original shoe", "Paired with this computer, on a serial port", "shoe"),
    "mqtt": ("Wi-Fi sensors", "Through an MQTT broker", "signal"),
    "lsl": ("Lab stream", "From Lab Streaming Layer", "chart"),
    "replay": ("A recording", "Plays a file", "file"),
    "sim": ("Simulated walker", "Needs no hardware", "walk"),
}


def describe(source: str) -> str:
    kind, _, detail = source.partition(":")
    name = DEVICES.get("mqtt" if kind == "mqtts" else kind, (kind,))[0]
    detail = Path(detail).name if kind == "replay" else detail.removeprefix("//")
    return f"{name}: {detail}" if detail else name


def choose_device(app: App, present: str, take: Take, more: list[Option]) -> None:
    acts: dict[str, Action] = {
        "legacy-shoe": partial(_choose_port, app, take),
        "mqtt": partial(_ask, app, "Wi-Fi sensors", "The broker's host, or host:port", "mqtt://", present, take),
        "lsl": partial(_ask, app, "Lab stream", "The stream's name", "lsl:", present, take),
        "replay": lambda: app.push(FileChooser(app, "Choose a recording", lambda path: take(f"replay:{path}"))),
    }
    options = [
        Option(name, acts.get(kind, partial(take, kind)), note, icon, chosen=kind == kind_of(present))
        for kind, (name, note, icon) in DEVICES.items()
    ]
    typed = partial(_ask, app, "Another source", "As on the command line, such as threespace:COM4", "", present, take)
    app.push(
        Choose(app, "Device", [*options, *more, Option("Type a source", typed, "For a set port or address", "edit")])
    )


def _choose_port(app: App, take: Take) -> None:
    from feedback.devices.serial_port import list_ports

    options = [
        Option(port.device, partial(take, f"legacy-shoe:{port.device}"), port.description, "plug")
        for port in list_ports()
    ]
    typed = partial(_ask, app, "The original shoe", "Its port, such as COM5", "legacy-shoe:", "", take)
    app.push(Choose(app, "The shoe's port", [*options, Option("Type the port", typed, "Pair the shoe first", "edit")]))


def _ask(app: App, title: str, label: str, prefix: str, present: str, take: Take) -> None:
    def take_text(text: str) -> None:
        if not text:
            raise FeedbackError(f"Type something, or cancel. {label}.")
        if "@" in text and "mqtt" in prefix + text:
            raise FeedbackError("This is saved, so it may hold no user or password. Type the host alone.")
        take(text if text.startswith(("mqtt://", "mqtts://")) else prefix + text)

    app.push(AskText(app, title, label, take_text, present.removeprefix(prefix) if present.startswith(prefix) else ""))
