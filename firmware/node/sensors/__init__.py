"""A file for each sensor.

A sensor has a `code`, which names its samples' layout on the wire, and `read(now_us)`, which is called every 10 ms.
That returns one packed sample, or None when there is no good new one. It never waits for long and never raises.
"""

_CLASSES = {
    "shoe": ("shoe", "Shoe"),
    "shoe-no-emg": ("shoe", "ShoeWithoutEmg"),
    "imu": ("bno055", "Imu"),
    "walker": ("hx711", "ArmRests"),
    "wheel": ("reed", "Wheel"),
    "sole": ("sole", "Sole"),
}


def load(name):
    file, class_name = _CLASSES[name]
    return getattr(__import__("node.sensors." + file, None, None, [class_name]), class_name)()
