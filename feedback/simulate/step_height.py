"""A walker with IMUs on both thighs, shanks and feet, who takes short steps and learns to lift the affected leg.

`sim:one-leg` has sensors on the affected thigh and shank only.
"""

from feedback.samples import OTHER, Side
from feedback.simulate.leg import Stride
from feedback.simulate.leg_wearer import Gait, LegWearer, check_variant

THIGH_M, SHANK_M = 0.44, 0.42


def gait(lift_m: float, length_m: float = 0.5) -> Gait:
    """A gait with about this lift untrained, and four fifths more when trained."""

    def stride(effort: float, luck: float) -> Stride:
        return Stride(
            duration_s=1.4,
            length_m=length_m,
            strike_deg=5,
            toe_off_deg=8,
            lift_m=lift_m * (1 + 0.8 * effort) * (1 + 0.06 * luck),
            thigh_m=THIGH_M,
            shank_m=SHANK_M,
        )

    return stride


def wearer(variant: str, side: Side, seed: int = 0) -> LegWearer:
    check_variant(variant, ("one-leg",))
    if variant:
        person = LegWearer({side: gait(0.08)}, ("thigh", "shank"), seed)
    else:
        person = LegWearer({side: gait(0.08), OTHER[side]: gait(0.14)}, ("thigh", "shank", "foot"), seed)
    person.settings = {"thigh_cm": 100 * THIGH_M, "shank_cm": 100 * SHANK_M}
    return person
