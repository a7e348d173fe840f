import pytest
from serial.tools.list_ports_common import ListPortInfo

from feedback.cli.devices import devices
from feedback.devices import ble, lsl, serial_port
from feedback.devices.source import Link
from tests.support import cli


def port(path, vid=None, pid=None, description="n/a"):
    info = ListPortInfo(path, skip_link_detection=True)
    info.vid, info.pid, info.description = vid, pid, description
    return info


def test_each_port_and_node_is_named_with_its_source(monkeypatch, capsys):
    expected = [
        (port("COM3", 0x2476, 0x1060), "API v2: --source threespace:COM3"),
        (port("COM4", 0x2476, 0x3180), "API v3: --source threespace:COM4"),
        (port("COM5", 0x2476, 0x1000), "bootloader"),
        (port("COM6", 0x2476, 0x1020), "dongle"),
        (port("COM7", description="Standard Serial over Bluetooth link"), "--source legacy-shoe:COM7"),
        (port("COM8", 0x10C4, 0xEA60), "ESP32"),
        (port("COM9", 0x0572, 0x1340, "A modem"), "Not a device that we know (A modem)"),
        (port("/dev/cu.OOFpng"), "The original shoe"),
    ]
    monkeypatch.setattr(serial_port, "comports", lambda: [info for info, _ in expected])
    monkeypatch.setattr(ble, "nearby", lambda seconds: [Link("Shoe\x1b[2J", "searching", address="AA:BB")])
    monkeypatch.setattr(lsl, "find_streams", lambda: pytest.fail("the network was searched unasked"))
    devices()
    lines = dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines() if line.startswith("  "))
    assert all(words in lines[info.device] for info, words in expected)
    assert lines["Shoe?[2J"] == "--source ble:AA:BB"


def test_without_bluetooth_it_says_so_and_carries_on(monkeypatch, tmp_path):
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    result = cli("devices")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Serial ports" in result.stdout
    assert "Bluetooth does not answer" in result.stdout
