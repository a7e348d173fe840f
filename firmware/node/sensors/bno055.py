"""The BNO055: acceleration, rate of turn, its own orientation, and its calibration state."""

import struct

from machine import Pin, SoftI2C

SDA_PIN, SCL_PIN = 25, 26
ADDRESSES = (0x28, 0x29)
STRETCH_LIMIT_US = 5000  # the chip holds the clock line while it is busy
CHIP_ID, PAGE, ACCELERATION, GYRO, QUATERNION = 0x00, 0x07, 0x08, 0x14, 0x20
CALIBRATION, UNITS, MODE = 0x35, 0x3B, 0x3D
IS_BNO055 = b"\xa0"
CONFIG_MODE, FUSION_MODE = b"\x00", b"\x08"  # fusion without the compass, which a treadmill's steel would mislead
MODE_CHANGE_US, RETRY_US = 30_000, 200_000
RESTART_AFTER_US = 500_000  # after a dip in its supply the chip is back in config mode, and reads all zeros
MAX_ACCELERATION = 4500  # in 0.01 m/s2. The range is 4 g, so more than this is a flipped bit
UNIT_NORM = 16384 * 16384


class Imu:
    code = 3

    def __init__(self):
        self._bus = SoftI2C(scl=Pin(SCL_PIN), sda=Pin(SDA_PIN), freq=100_000, timeout=STRETCH_LIMIT_US)
        self._address = ADDRESSES[0]
        self._next = self._find  # the chip starts in stages, so that the node never waits for it
        self._wait_until_us = self._good_us = 0

    def read(self, now_us):
        if now_us < self._wait_until_us:
            return None
        try:
            return self._next(now_us)
        except OSError:
            return self._bad_reading(now_us)

    def _find(self, now_us):
        self._wait_until_us = now_us + RETRY_US
        self._address = ADDRESSES[self._address == ADDRESSES[0]]  # try each in turn
        self._bus.writeto_mem(self._address, PAGE, b"\x00")
        if self._register(CHIP_ID, 1) == IS_BNO055:
            self._change_mode(CONFIG_MODE, self._configure, now_us)

    def _configure(self, now_us):
        self._bus.writeto_mem(self._address, UNITS, b"\x00")  # m/s2 and degrees a second
        self._change_mode(FUSION_MODE, self._measure, now_us)

    def _change_mode(self, mode, then, now_us):
        self._bus.writeto_mem(self._address, MODE, mode)
        self._next = then
        self._wait_until_us = self._good_us = now_us + MODE_CHANGE_US

    def _measure(self, now_us):
        sample = self._register(ACCELERATION, 6) + self._register(GYRO, 6) + self._register(QUATERNION, 8)
        values = struct.unpack("<10h", sample)
        norm = sum(part * part for part in values[6:])
        if abs(norm - UNIT_NORM) > UNIT_NORM // 20 or max(abs(axis) for axis in values[:3]) > MAX_ACCELERATION:
            return self._bad_reading(now_us)
        self._good_us = now_us
        return sample + self._register(CALIBRATION, 1)

    def _bad_reading(self, now_us):
        if now_us - self._good_us > RESTART_AFTER_US:
            self._next = self._find

    def _register(self, first, count):
        return self._bus.readfrom_mem(self._address, first, count)
