"""Foot angle: an IMU on the shoe gives each stride's angles, length and times."""

from feedback.detect.foot.detector import FootDetector
from feedback.detect.mode import Measure, Mode

MODE = Mode(
    name="foot",
    title="Foot angle",
    detector=FootDetector,
    measures=(
        Measure(
            name="strike_angle_deg",
            label="Toes up",
            unit="°",
            scale=(-10, 40),
            meaning="How far the toes point up as the foot lands: about 25° in healthy walking, below 0° on the toes.",
        ),
        Measure(
            name="length_m",
            label="Stride length",
            unit="m",
            scale=(0, 1.8),
            digits=2,
            meaning="How far the foot travels from one stance to the next.",
        ),
        Measure(
            name="toe_off_angle_deg",
            label="Heel up",
            unit="°",
            scale=(0, 90),
            meaning="How far the heel has risen above the toes as the foot leaves the floor.",
        ),
        Measure(
            name="stance_s",
            label="Stance time",
            unit="s",
            scale=(0, 2),
            digits=2,
            meaning="How long the foot was on the floor before this swing.",
        ),
        Measure(
            name="swing_s",
            label="Swing time",
            unit="s",
            scale=(0, 1),
            digits=2,
            meaning="How long the foot is in the air.",
        ),
        Measure(
            name="cadence_spm",
            label="Cadence",
            unit="steps/min",
            scale=(0, 160),
            digits=0,
            meaning="Steps a minute, counting both feet.",
        ),
    ),
    columns=("strike", "stride_count", "warning"),
    parts=("foot",),
    wearing="Fix a sensor firmly on one shoe or on both, any way round. Stand still with the heels down, then walk.",
    traces=("Foot angle (°)",),
    picture="foot",
    wearer="foot",
)

__all__ = ["MODE", "FootDetector"]
