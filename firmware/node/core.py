"""The loop that every node runs: sample at 100 Hz, send frames, obey commands."""

import os
import time

from node import links, sensors
from node.battery import Battery
from node.frames import PERIOD_US, STATUS, Framer
from node.led import Led

STATUS_EVERY_US = 1_000_000
START_LASTS_US = 5_000_000  # the computer repeats START; when that stops, it has crashed or gone to sleep
FIRST_COMMAND_US = 15_000_000  # a computer may take long to get from connecting to its first command
SENSOR_SILENT_US = 1_500_000  # longer than any of the chips takes to start
NAP_MS = 2  # the longest that a colour waits


class Uptime:
    """Microseconds that never wrap. The board's own ticks wrap every 18 minutes."""

    def __init__(self):
        self._ticks = time.ticks_us()
        self._us = 0

    def now_us(self):
        ticks = time.ticks_us()
        self._us += time.ticks_diff(ticks, self._ticks)
        self._ticks = ticks
        return self._us


class Node:
    def __init__(self, settings):
        self._led = Led()
        self._battery = Battery()
        self._uptime = Uptime()
        self._site = settings.get("site", "")
        self._sensor = sensors.load(settings["sensor"])
        self._link = links.load(settings, self._sensor.code)
        self._framer = Framer(self._sensor.code, self._link.send)
        self._run_number = os.urandom(2)
        self._streaming = False
        self._give_up_us = FIRST_COMMAND_US
        self._sampled_us = self._sample_due_us = self._status_due_us = 0

    def run(self):
        try:
            while True:
                self._listen()
                now_us = self._uptime.now_us()
                wait_us = self._sample_due_us - now_us
                if wait_us <= 0:
                    self._sample(now_us)
                elif wait_us < 1000:
                    time.sleep_us(wait_us)
                else:
                    time.sleep_ms(min(NAP_MS, wait_us // 1000))  # unlike sleep_us, this lets the radio's events in
        finally:
            self._led.off()

    def _listen(self):
        if not self._link.connected:
            self._stop()  # before the link tries to mend itself, which can take seconds
        commands = self._link.poll()
        now_us = self._uptime.now_us()
        if not self._link.connected:
            self._give_up_us = now_us + FIRST_COMMAND_US
        for command in commands:
            self._give_up_us = now_us + START_LASTS_US
            self._obey(command, now_us)
        if now_us > self._give_up_us:
            self._give_up_us = now_us + START_LASTS_US
            self._stop()
            self._link.release()

    def _obey(self, command, now_us):
        try:
            words = command.decode().lower().split()
            if words == ["start"]:
                self._start(now_us)
            elif words == ["stop"]:
                self._framer.flush()
                self._stop()
            elif len(words) == 2 and words[0] == "site":
                self._link.move_to(words[1])
            else:
                self._led.obey(words, now_us)
        except ValueError:  # a command that is garbled, or from a later version
            pass

    def _start(self, now_us):
        if not self._streaming:
            self._streaming = True
            self._run_number = os.urandom(2)
            self._status_due_us = now_us - PERIOD_US

    def _stop(self):
        self._streaming = False
        self._led.off()
        self._framer.discard()

    def _sample(self, now_us):
        if now_us - self._sample_due_us > PERIOD_US // 2:
            # Held up. Leave a hole rather than give a sample a time at which it was not taken.
            self._framer.flush()
            self._sample_due_us = now_us
        time_us = self._sample_due_us
        self._sample_due_us += PERIOD_US
        sample = self._sensor.read(now_us)
        if sample is not None:
            self._sampled_us = now_us
        if time_us >= self._status_due_us:
            self._send_status(time_us)
        if sample is None:
            self._framer.flush()
        elif self._streaming:
            self._framer.add(time_us, sample)

    def _send_status(self, time_us):
        self._status_due_us = time_us + STATUS_EVERY_US
        silent = time_us - self._sampled_us > SENSOR_SILENT_US
        state = bytes((self._sensor.code, self._battery.percent(), silent))
        self._framer.send(STATUS, time_us, state + self._run_number + self._site.encode())
