"""The smart shoe: which part of the foot lands first, and how hard the calf works."""

from feedback.detect.emg import KINDS
from feedback.detect.mode import Measure, Mode, Setting
from feedback.detect.shoe.detector import ShoeDetector
from feedback.detect.shoe.gain_check import GainCheck
from feedback.detect.shoe.sensor_check import SensorCheck
from feedback.detect.shoe.steps import RUNGS

__all__ = ["MODE", "RUNGS", "ShoeDetector"]

MODE = Mode(
    name="shoe",
    title="Heel first",
    detector=ShoeDetector,
    measures=(
        Measure(
            name="landing",
            label="Landing",
            unit="",
            scale=(0, len(RUNGS) - 1),
            rungs=RUNGS,
            climbs_to=RUNGS.index("Heel touches"),
            meaning="How the foot met the floor, on a ladder from tiptoe to heel first.",
        ),
        Measure(
            name="heel_load_pct",
            label="Heel load",
            unit="%",
            scale=(0, 100),
            digits=0,
            meaning="The heel sensor's peak as a share of the shoe's full reading. It is not a force.",
        ),
        Measure(
            name="heel_s",
            label="Heel time",
            unit="s",
            scale=(0, 0.8),
            digits=2,
            meaning="How long the heel stayed on the floor in each step.",
        ),
        Measure(
            name="stance_s",
            label="Stance time",
            unit="s",
            scale=(0, 1.2),
            digits=2,
            meaning="How long the foot stayed on the floor.",
        ),
        Measure(
            name="swing_s",
            label="Swing time",
            unit="s",
            scale=(0, 0.8),
            digits=2,
            meaning="How long the foot was in the air before it landed.",
        ),
        Measure(
            name="emg_ratio",
            label="Early calf activity",
            unit="",
            scale=(0, 2),
            digits=2,
            meaning="The calf's activity just after landing, divided by that at push-off. Lower is better.",
            comparable_across_days=False,
        ),
    ),
    parts=("shoe",),
    wearing="One force sensor lies under the heel and one under the toes. The electrodes go on the calf. "
    "Never connect a cable or charger while they are on.",
    columns=("strike", "heel_down", "emg_area", "emg_early", "emg_push_off", "emg_clipped"),
    settings=(
        Setting(name="emg_kind", label="EMG signal", default="auto", choices=KINDS),
        Setting(
            name="checked_shoes",
            label="Shoes that passed the sensor check",
            default="",
            hidden=True,
            live=True,
            lasting=False,
        ),
    ),
    guides=(SensorCheck, GainCheck),
    traces=("Heel", "Toe", "Calf"),
    picture="shoe",
    wearer="shoe",
)
