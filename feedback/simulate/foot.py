"""A walker with an IMU on each shoe, whose affected foot lands nearly flat and learns to land on the heel.

`sim:toe-walking` walks on the affected foot's toes; `sim:one-foot` has a sensor on the affected foot only.
"""

from feedback.samples import OTHER, Side
from feedback.simulate.leg import Stride
from feedback.simulate.leg_wearer import Gait, LegWearer, check_variant

STRIDE_S = 1.2


def gait(strike_deg: float, gain_deg: float) -> Gait:
    """A gait with this strike angle untrained, and so much more when trained."""

    def stride(effort: float, luck: float) -> Stride:
        angle_deg = strike_deg + gain_deg * effort + 1.5 * luck
        return Stride(
            duration_s=STRIDE_S,
            length_m=1.0 + 0.25 * effort + 0.02 * luck,
            strike_deg=angle_deg,
            stance_deg=min(0.0, 0.6 * angle_deg),
            toe_off_deg=52 + 12 * effort + luck,
        )

    return stride


def wearer(variant: str, side: Side, seed: int = 0) -> LegWearer:
    check_variant(variant, ("toe-walking", "one-foot"))
    gaits = {side: gait(-15, 25) if variant == "toe-walking" else gait(11, 14)}
    if variant != "one-foot":
        gaits[OTHER[side]] = gait(24, 5)
    return LegWearer(gaits, ("foot",), seed)
