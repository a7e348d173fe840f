"""Push-off feedback from one sensor on the back of the pelvis."""

from feedback.detect.mode import Measure, Mode, Setting
from feedback.detect.pelvis.detector import PelvisDetector
from feedback.detect.pelvis.mounting import AUTO, MOUNTINGS

MODE = Mode(
    name="pelvis",
    title="Push-off",
    detector=PelvisDetector,
    measures=(
        Measure(
            name="peak_g",
            label="Push-off",
            unit="g",
            scale=(0.0, 0.5),
            digits=2,
            meaning="The peak forward acceleration of the pelvis while this leg pushes off.",
        ),
        Measure(
            name="speed_gained_mps",
            label="Speed gained",
            unit="m/s",
            scale=(0.0, 0.6),
            digits=2,
            meaning="The forward speed that the pelvis gains while this leg pushes off.",
        ),
    ),
    parts=("pelvis",),
    wearing="Strap the sensor firmly to the back of the pelvis, in the middle, any way round.",
    leg_column="push_off_side",
    settings=(
        Setting(name="min_peak_g", label="Smallest counted peak (g)", default=0.0, limits=(0.0, 1.0), live=True),
        # "auto", or the sensor's axes that point forward and up, such as "+x forward, +z up" or "-z forward, +y up".
        Setting(name="mounting", label="Sensor mounting", default=AUTO, choices=(AUTO, *MOUNTINGS)),
        # The same form, for what a file's format suggests: unlike `mounting`, it gives way to what the walk shows.
        Setting(name="likely_mounting", label="Likely mounting", default=AUTO, choices=(AUTO, *MOUNTINGS), hidden=True),
    ),
    traces=("Forward", "Sideways"),
    wearer="pelvis",
)
