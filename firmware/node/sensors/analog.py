"""What the sensors that are only voltages share."""

import struct

from machine import ADC, Pin


class AnalogSensor:
    pins = ()  # among 32 to 39: the other ADC does not work while the radio is on

    def __init__(self):
        self._adcs = [ADC(Pin(pin), atten=ADC.ATTN_11DB) for pin in self.pins]
        self._layout = "<" + "H" * len(self.pins)

    def read(self, now_us):
        try:
            return struct.pack(self._layout, *[_middle_of_three(adc) for adc in self._adcs])
        except OSError:
            return None


def _middle_of_three(adc):
    """The radio puts lone spikes into the ADC's readings."""
    return sorted((adc.read(), adc.read(), adc.read()))[1]
