"""Nodes on Bluetooth Low Energy: the source `ble[:ADDRESS]`. bleak runs on the source's own thread."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import math
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

from feedback.devices.nodes.frames import SENSORS, VERSION, Sensor, Unpacker
from feedback.devices.nodes.source import FOREIGN_FIRMWARE, START_EVERY_S, TICK_S, NodeSource
from feedback.devices.source import Link, Source, Wanted, now_s
from feedback.errors import FeedbackError
from feedback.samples import part_of

if TYPE_CHECKING:
    from bleak import AdvertisementData, BleakClient, BLEDevice

SERVICE, FRAMES, COMMANDS = (f"8f1d000{number}-5c3b-4a7e-9b62-47a1f0c9d3e5" for number in (1, 2, 3))
_NO_COMPANY = 0xFFFF
_ADDRESS = re.compile(r"([0-9A-F]{2}:){5}[0-9A-F]{2}|[0-9A-F]{8}(-[0-9A-F]{4}){3}-[0-9A-F]{12}")  # macOS gives UUIDs
_SCAN_S = 2.0
_REST_S = 8.0  # between scans when no node is missing: scanning takes air time from those that are connected
_CONNECT_TIMEOUT_S = 10.0
_HANG_UP_TIMEOUT_S = 2.0
_DEAD_S = 4.0  # a connection that brings no frame for so long is made anew
log = logging.getLogger(__name__)


def open_source(argument: str, wanted: Wanted) -> Source:
    address = argument.upper()
    if address and not _ADDRESS.fullmatch(address):
        raise FeedbackError(
            f"{argument!r} is no Bluetooth address. Use ble by itself, or an address from: gait-feedback devices"
        )
    return BleSource(address, wanted)


def nearby(seconds: float) -> list[Link]:
    """The nodes that are advertising. Connects to none. Raises FeedbackError where Bluetooth cannot be used."""
    found: dict[str, Link] = {}

    def note(device: BLEDevice, label: str, sensor: Sensor | None) -> bool:
        found[device.address] = Link(label, "searching", "" if sensor else FOREIGN_FIRMWARE, device.address)
        return False

    with ThreadPoolExecutor(1) as thread:  # on Windows, bleak may not share a thread with a window
        thread.submit(asyncio.run, _scan(seconds, note)).result()
    return sorted(found.values(), key=lambda link: link.name)


class BleSource(NodeSource):
    how_to_find = "Switch it on, bring it nearer, and check its battery."

    def __init__(self, only_address: str, wanted: Wanted) -> None:
        super().__init__("Bluetooth nodes", wanted)
        self._only_address = only_address
        self._connections: dict[str, _Connection] = {}
        self._scan_due_s = -math.inf
        self._radio_works = False
        if only_address:
            self.roster.adopt(only_address)

    def send(self, address: str, command: str) -> None:
        if connection := self._connections.get(address):
            connection.send(command)

    def assign(self, address: str, site: str) -> None:
        super().assign(address, site)
        self._scan_due_s = -math.inf

    def serve(self) -> None:
        asyncio.run(self._serve())

    async def _serve(self) -> None:
        self._radio_works = False
        finder = asyncio.create_task(self._keep_finding())
        try:
            while not self.closing.is_set():
                if (await asyncio.wait([finder], timeout=TICK_S))[0]:
                    finder.result()
                if self._radio_works:  # until then, the last failure stays on the screen
                    self.tick()
        finally:
            finder.cancel()
            await asyncio.wait([finder])
            await asyncio.gather(*(connection.end() for connection in list(self._connections.values())))

    async def _keep_finding(self) -> None:
        """Scan, then connect, in turns: many adapters cannot do both at once."""
        found: dict[str, BLEDevice] = {}

        def note(device: BLEDevice, label: str, sensor: Sensor | None) -> bool:
            self._radio_works = True
            address = device.address
            is_open = self._only_address in ("", address) and address not in self._connections
            if is_open and self.notice(address, label, sensor):
                found[address] = device
            return bool(found)

        while True:
            self._scan_due_s = now_s() + _SCAN_S + _REST_S
            await _scan(_SCAN_S, note)
            self._radio_works = True
            if found:
                self._scan_due_s = -math.inf  # where there was one, there may be a second
            for address in list(found):
                await self._connect(found.pop(address))
            await asyncio.sleep(TICK_S)
            while now_s() < self._scan_due_s and not self._misses_a_node():
                await asyncio.sleep(TICK_S)

    def _misses_a_node(self) -> bool:
        sites = self.roster.sites
        if self._only_address:
            return not self._connections
        parts = {part_of(site) for site in sites.values()}
        return not (self._connections.keys() >= sites.keys() and parts.issuperset(self.wanted.mode.parts))

    async def _connect(self, device: BLEDevice) -> None:
        """Returns when the attempt is over. The connection, if there is one, lives on in a task of its own."""

        def forget(_task: asyncio.Task[None]) -> None:
            del self._connections[device.address]
            self.drop(device.address)

        connection = self._connections[device.address] = _Connection(self, device)
        connection.task.add_done_callback(forget)
        await connection.attempted.wait()


class _Connection:
    """One node, from connecting until the link ends for any reason."""

    def __init__(self, source: BleSource, device: BLEDevice) -> None:
        self.attempted = asyncio.Event()
        self._source, self._device = source, device
        self._loop = asyncio.get_running_loop()
        self._commands: asyncio.Queue[str | None] = asyncio.Queue()  # None: hang up
        self._unpacker = Unpacker()
        self._heard_s = now_s()
        self.task = asyncio.create_task(self._live())

    def send(self, command: str) -> None:
        if self.attempted.is_set():  # a colour that waited for a connection would be for a step long past
            with contextlib.suppress(RuntimeError):  # the loop has just closed
                self._loop.call_soon_threadsafe(self._commands.put_nowait, command)

    async def end(self) -> None:
        if self.attempted.is_set():
            self._commands.put_nowait("STOP")
            self._commands.put_nowait(None)
            await asyncio.wait([self.task], timeout=_HANG_UP_TIMEOUT_S)
        self.task.cancel()
        await asyncio.wait([self.task])

    async def _live(self) -> None:
        from bleak import BleakClient

        client = BleakClient(self._device, lambda _: self._commands.put_nowait(None), services=[SERVICE])
        try:
            async with asyncio.timeout(_CONNECT_TIMEOUT_S):
                await client.connect()
                await client.start_notify(FRAMES, self._on_packet)
            self._commands = asyncio.Queue()  # bleak may have lost a first attempt, and made a second
            self._heard_s = now_s()
            self.attempted.set()
            await self._pass_on_commands(client)
        except Exception as error:  # each system's Bluetooth has errors of its own, and the cure is the same
            log.info("A node's connection failed (%s)", type(error).__name__)
        finally:
            self.attempted.set()
            with contextlib.suppress(Exception):
                await asyncio.wait_for(client.disconnect(), _HANG_UP_TIMEOUT_S)

    async def _pass_on_commands(self, client: BleakClient) -> None:
        start_due_s = now_s()
        while now_s() - self._heard_s < _DEAD_S:
            try:
                async with asyncio.timeout(start_due_s - now_s()):
                    command = await self._commands.get()
            except TimeoutError:
                command, start_due_s = "START", now_s() + START_EVERY_S
            if command is None:
                return
            async with asyncio.timeout(_DEAD_S):
                await client.write_gatt_char(COMMANDS, f"{command}\n".encode(), response=False)

    def _on_packet(self, _characteristic: object, packet: bytearray) -> None:
        arrived_s = now_s()
        if (frame := self._unpacker.feed(bytes(packet))) is not None:
            self._heard_s = arrived_s
            self._source.receive(self._device.address, frame, arrived_s)


async def _scan(seconds: float, note: Callable[[BLEDevice, str, Sensor | None], bool]) -> None:
    """Tell `note` of each node that advertises, until the time is up or it returns True."""
    from bleak import BleakScanner

    enough = asyncio.Event()

    def on_advertisement(device: BLEDevice, advertisement: AdvertisementData) -> None:
        about = advertisement.manufacturer_data.get(_NO_COMPANY, b"")
        if len(about) >= 2:
            sensor = SENSORS.get(about[1]) if about[0] == VERSION else None
            if note(device, advertisement.local_name or f"Node {device.address[-5:]}", sensor):
                enough.set()

    with _explained():
        async with asyncio.timeout(seconds + _CONNECT_TIMEOUT_S), BleakScanner(on_advertisement, [SERVICE]):
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(enough.wait(), seconds)


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    from bleak.exc import BleakBluetoothNotAvailableError, BleakError

    try:
        yield
    except BleakBluetoothNotAvailableError as error:
        if error.reason.name == "POWERED_OFF":
            raise FeedbackError("Bluetooth is switched off. Switch it on in the computer's settings.") from error
        if error.reason.name.startswith("DENIED"):
            raise FeedbackError("This program may not use Bluetooth. Allow it in the privacy settings.") from error
        raise FeedbackError("This computer has no Bluetooth LE adapter. Plug one in.") from error
    except (BleakError, OSError, EOFError) as error:
        raise FeedbackError(
            "Bluetooth does not answer. Check that the computer has it, and switch it off and on again."
        ) from error
