"""`gait-feedback devices`. It only looks: no port is opened and no node is connected."""

from collections.abc import Callable
from typing import Annotated

import typer
from serial.tools.list_ports_common import ListPortInfo

from feedback.devices import ble, serial_port
from feedback.devices.nodes.install import BOARD_VENDORS
from feedback.devices.threespace import usb
from feedback.errors import FeedbackError

SCAN_S = 3.0
_SHOE_NAME = "oof"  # the original shoe calls itself OOF.png, which macOS puts in its port's name

Row = tuple[str, str]  # a name, and what it is with how to use it


def devices(
    lsl: Annotated[bool, typer.Option("--lsl", help="Also search the network for LSL streams.")] = False,
) -> None:
    """List the serial ports, and the Bluetooth nodes nearby."""
    _show("Serial ports", _ports, "None. Plug the sensor in with a USB data cable, or pair it.")
    _show("Bluetooth nodes", _nodes, "None nearby. Switch the node on; one that is in use does not show.")
    if lsl:
        _show("LSL streams", _streams, "None. Start the program that sends one, and check the firewall.")
    print("To try the program with no device: gait-feedback run --source sim")


def _show(title: str, find: Callable[[], list[Row]], nothing: str) -> None:
    print(title, flush=True)
    try:
        rows = find()
    except FeedbackError as error:
        rows, nothing = [], str(error)
    width = max((len(name) for name, _ in rows), default=0)
    for line in [f"{name:{width}}  {about}" for name, about in rows] or [nothing]:
        # Anyone nearby can name a node or a stream, so no control character may reach the terminal.
        print("  " + "".join(letter if letter.isprintable() else "?" for letter in line))
    print()


def _ports() -> list[Row]:
    return [(info.device, _about(info)) for info in serial_port.list_ports()]


def _about(info: ListPortInfo) -> str:
    if why := usb.refusal(info):
        return why
    if info.vid == usb.VENDOR_ID:
        return f"3-Space sensor, API {usb.api_of(info) or 'unknown'}: --source threespace:{info.device}"
    words = f"{info.device} {info.description} {info.hwid}".lower()
    as_shoe = f"--source legacy-shoe:{info.device}"
    if _SHOE_NAME in info.device.lower():
        return f"The original shoe: {as_shoe}"
    if any(sign in words for sign in ("rfcomm", "bluetooth", "bthenum")):
        return f"Bluetooth serial port: {as_shoe} or --source threespace:{info.device}"
    if info.vid in BOARD_VENDORS:
        return f"Perhaps an ESP32 board: `gait-feedback firmware`, or for the original shoe {as_shoe}"
    return "Not a device that we know" + ("" if info.description in ("n/a", info.name) else f" ({info.description})")


def _nodes() -> list[Row]:
    return [(link.name, link.message or f"--source ble:{link.address}") for link in ble.nearby(SCAN_S)]


def _streams() -> list[Row]:
    from feedback.devices.lsl import find_streams

    rows = []
    for info in find_streams():
        rate = f"{info.nominal_srate():g} Hz" if info.nominal_srate() else "no fixed rate"
        source = f'"lsl:{info.name()}"' if " " in info.name() else f"lsl:{info.name()}"
        about = f"{info.type() or 'No type'}, {info.channel_count()} channels, {rate}, on {info.hostname()}"
        rows.append((info.name(), about if info.type() == "Markers" else f"{about}: --source {source}"))
    return rows
