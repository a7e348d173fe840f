"""The walker's arm rests: a load cell under each, read by an HX711 at 10 or 80 samples a second."""

import struct

from machine import Pin, disable_irq, enable_irq

LEFT_PINS, RIGHT_PINS = (32, 33), (25, 26)  # data, clock
STALE_US = 250_000  # the chips are not in step, but a reading older than this is from one that has stopped


class ArmRests:
    code = 4

    def __init__(self):
        self._left, self._right = LoadCell(*LEFT_PINS), LoadCell(*RIGHT_PINS)

    def read(self, now_us):
        """A sample for each new reading on the left, with the newest on the right."""
        is_new = self._left.update(now_us)
        self._right.update(now_us)
        left, right = self._left.counts(now_us), self._right.counts(now_us)
        if is_new and left is not None and right is not None:
            return struct.pack("<ii", left, right)
        return None


class LoadCell:
    def __init__(self, data_pin, clock_pin):
        self._data = Pin(data_pin, Pin.IN, Pin.PULL_UP)  # a loose wire then reads as never ready
        self._clock = Pin(clock_pin, Pin.OUT, value=0)
        self._readings = []
        self._read_us = 0

    def update(self, now_us):
        """Take a reading if the chip has one, and say whether it had."""
        if self._data.value():
            return False
        reading = 0
        for _ in range(24):
            reading = reading << 1 | self._pulse()
        if not self._pulse():  # the 25th selects gain 128, and a live chip answers it with a high line
            return False
        kept = self._readings[-2:] if now_us - self._read_us <= STALE_US else []
        self._readings = kept + [reading - (1 << 24) if reading >> 23 else reading]
        self._read_us = now_us
        return True

    def counts(self, now_us):
        """The middle of the last three readings, which drops a lone spike at the cost of one reading's delay."""
        if len(self._readings) < 3 or now_us - self._read_us > STALE_US:
            return None
        return sorted(self._readings)[1]

    def _pulse(self):
        clock = self._clock.value
        interrupts = disable_irq()  # 60 microseconds of high clock would switch the chip off
        clock(1)
        clock(0)
        enable_irq(interrupts)
        return self._data.value()
