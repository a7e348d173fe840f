"""The sole with four force sensors, for the pressure map."""

from node.sensors.analog import AnalogSensor

HEEL_PIN, MEDIAL_PIN, LATERAL_PIN, TOE_PIN = 34, 32, 33, 35


class Sole(AnalogSensor):
    code = 6
    pins = (HEEL_PIN, MEDIAL_PIN, LATERAL_PIN, TOE_PIN)
