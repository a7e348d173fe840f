"""The shoe: a force sensor under the toes, one under the heel, and the envelope of the calf's EMG."""

from node.sensors.analog import AnalogSensor

TOE_PIN, HEEL_PIN, EMG_PIN = 35, 34, 36


class Shoe(AnalogSensor):
    code = 1
    pins = (TOE_PIN, HEEL_PIN, EMG_PIN)


class ShoeWithoutEmg(AnalogSensor):
    """An open pin picks up noise, which must not pass for muscle activity."""

    code = 2
    pins = (TOE_PIN, HEEL_PIN)
