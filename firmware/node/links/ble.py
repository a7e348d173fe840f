"""Bluetooth Low Energy: frames leave as notifications, and commands come as writes."""

import bluetooth

from node.frames import VERSION, packets

SERVICE = bluetooth.UUID("8f1d0001-5c3b-4a7e-9b62-47a1f0c9d3e5")
FRAMES = bluetooth.UUID("8f1d0002-5c3b-4a7e-9b62-47a1f0c9d3e5")
COMMANDS = bluetooth.UUID("8f1d0003-5c3b-4a7e-9b62-47a1f0c9d3e5")
WRITE_WITHOUT_RESPONSE, WRITE, NOTIFY = 0x04, 0x08, 0x10
CONNECTED, DISCONNECTED, WRITTEN, MTU_AGREED = 1, 2, 3, 21
DEFAULT_MTU, WANTED_MTU, ATT_HEADER = 23, 100, 3
ADVERTISE_EVERY_US = 100_000
FLAGS_FIELD, SERVICES_FIELD, NAME_FIELD, MAKER_FIELD = 0x01, 0x07, 0x09, 0xFF
DISCOVERABLE_LE_ONLY, NO_COMPANY = b"\x06", b"\xff\xff"
COMMAND_BUFFER = 128


class BleLink:
    def __init__(self, name, sensor_code):
        self._advertisement = (
            _field(FLAGS_FIELD, DISCOVERABLE_LE_ONLY)
            + _field(SERVICES_FIELD, bytes(SERVICE))
            + _field(MAKER_FIELD, NO_COMPANY + bytes((VERSION, sensor_code)))
        )
        self._scan_response = _field(NAME_FIELD, name.encode())
        self._central = None
        self._mtu = DEFAULT_MTU
        self._advertising = self._written = self._mtu_asked = False
        self._radio = bluetooth.BLE()
        self._radio.active(True)
        self._radio.config(gap_name=name, mtu=WANTED_MTU)
        service = (SERVICE, ((FRAMES, NOTIFY), (COMMANDS, WRITE | WRITE_WITHOUT_RESPONSE)))
        ((self._frames, self._commands),) = self._radio.gatts_register_services((service,))
        self._radio.gatts_set_buffer(self._commands, COMMAND_BUFFER, True)  # append: two quick writes both count
        self._radio.irq(self._on_event)

    @property
    def connected(self):
        return self._central is not None

    def poll(self):
        central = self._central
        try:
            if central is None:
                self._advertise()
            elif self._written:
                self._written = False
                self._ask_for_mtu(central)
                return self._radio.gatts_read(self._commands).split(b"\n")
        except OSError:
            self._advertising = False
        return ()

    def send(self, frame):
        central = self._central
        if central is not None:
            try:
                for packet in packets(frame, self._mtu - ATT_HEADER):
                    self._radio.gatts_notify(central, self._frames, packet)
            except OSError:  # the radio's buffers are full, or the link has just gone
                pass

    def move_to(self, site):
        pass

    def release(self):
        """Hang up. Linux keeps the connection of a program that has crashed, and no other could find us."""
        central = self._central
        if central is not None:
            try:
                self._radio.gap_disconnect(central)
            except OSError:
                pass

    def _advertise(self):
        if not self._advertising:
            self._advertising = True
            self._radio.gatts_read(self._commands)  # empties the buffer: an old colour must not show later
            self._radio.gap_advertise(ADVERTISE_EVERY_US, adv_data=self._advertisement, resp_data=self._scan_response)

    def _ask_for_mtu(self, central):
        """Most computers have asked by the time of their first command."""
        if self._mtu == DEFAULT_MTU and not self._mtu_asked:
            self._mtu_asked = True
            try:
                self._radio.gattc_exchange_mtu(central)
            except OSError:
                pass

    def _on_event(self, event, data):
        if event == CONNECTED:
            self._central = data[0]
        elif event == DISCONNECTED:
            self._central = None
            self._mtu = DEFAULT_MTU
            self._advertising = self._written = self._mtu_asked = False
        elif event == WRITTEN:
            self._written = True
        elif event == MTU_AGREED:
            self._mtu = data[1]


def _field(kind, value):
    return bytes((len(value) + 1, kind)) + value
