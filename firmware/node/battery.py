"""The charge of one lithium-polymer cell, from its voltage."""

from machine import ADC, Pin

PIN = 39
DIVIDER = 2  # two equal resistors
UNKNOWN = 255
READINGS = 4
NO_CELL_MV = 2500  # the board could not run on this, so no divider is fitted
CURVE = ((3400, 0), (3700, 20), (3800, 45), (3950, 75), (4200, 100))  # mV and percent; a rough guide


class Battery:
    def __init__(self):
        self._adc = ADC(Pin(PIN), atten=ADC.ATTN_11DB)

    def percent(self):
        cell_mv = sum(self._adc.read_uv() for _ in range(READINGS)) * DIVIDER // (1000 * READINGS)
        if cell_mv < NO_CELL_MV:
            return UNKNOWN
        for (low_mv, low), (high_mv, high) in zip(CURVE, CURVE[1:]):  # noqa: RUF007
            if cell_mv < high_mv:
                return max(0, low + (high - low) * (cell_mv - low_mv) // (high_mv - low_mv))
        return 100
