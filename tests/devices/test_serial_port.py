"""Each way in which a port will not open, for both serial devices."""

import errno
import os

import pytest
import serial

from feedback.devices import legacy_shoe, serial_port, threespace
from feedback.devices.serial_port import Port
from feedback.errors import FeedbackError
from feedback.simulate.threespace import ThreeSpaceStandIn
from tests.devices.serial_rig import listening, numbered_imu, wanted

both_kinds = pytest.mark.parametrize("kind", [threespace, legacy_shoe], ids=["threespace", "legacy-shoe"])
WANTED = wanted("pelvis", "shoe")


@both_kinds
def test_no_port(kind, tmp_path):
    with listening(kind.open_source(str(tmp_path / "nothing"), WANTED)) as heard:
        heard.told("There is no port")
        assert heard.link.state == "searching"


@both_kinds
def test_a_file_is_no_port_and_is_left_alone(kind, tmp_path):
    file = tmp_path / "walk.csv"
    file.write_text("precious")
    with listening(kind.open_source(str(file), WANTED)) as heard:
        heard.told("is not a serial port")
    assert file.read_text() == "precious"


@both_kinds
def test_forbidden(kind, tmp_path, monkeypatch):
    path, real_open = str(tmp_path / "port"), os.open

    def refuse(name, *rest, **options):  # file modes would not stop a test that runs as root
        if name == path:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(name, *rest, **options)

    monkeypatch.setattr(os, "open", refuse)
    with listening(kind.open_source(path, WANTED)) as heard:
        heard.told("not allowed to use the port")


def test_a_busy_port_is_taken_up_once_it_is_free():
    with ThreeSpaceStandIn(numbered_imu()) as device:
        other_program = serial.Serial(device.path, exclusive=True)
        with listening(threespace.open_source(device.path, WANTED)) as heard:
            heard.told("is busy")
            other_program.close()
            heard.more()


@pytest.mark.parametrize(
    ("cause", "words"),
    [
        ("PermissionError(13, 'Access is denied.', None, 5)", "is busy"),
        ("FileNotFoundError(2, 'The system cannot find the file specified.', None, 2)", "There is no port"),
        ("OSError(22, 'The semaphore timeout period has expired.', None, 121)", "Switch the device on"),
    ],
)
def test_errors_as_pyserial_words_them_on_windows(cause, words, monkeypatch):
    def fail(*_, **__):
        raise serial.SerialException(f"could not open port 'COM4': {cause}")

    monkeypatch.setattr(serial, "Serial", fail)
    monkeypatch.setattr(serial_port, "_WINDOWS", True)
    with pytest.raises(FeedbackError, match=words):
        Port("COM4", 9600)
