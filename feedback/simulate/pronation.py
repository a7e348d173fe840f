"""A walker with sensors on both calves, heels, feet and soles, whose affected heel rolls too far in and learns not to.

`sim:supination` rolls too little instead; `sim:one-leg` has sensors on the affected leg only.
"""

from feedback.detect.pronation.sole import setting_names
from feedback.samples import OTHER, PRESSURE, Side
from feedback.simulate.leg import Stride
from feedback.simulate.leg_wearer import FSR_N, Gait, LegWearer, check_variant

PARTS = ("shank", "heel", "foot", "sole")


def gait(eversion_deg: float) -> Gait:
    """A gait whose heel rolls in about this far untrained."""

    def stride(effort: float, luck: float) -> Stride:
        return Stride(duration_s=1.2, length_m=1.1, strike_deg=20, eversion_deg=eversion_deg + 8 * effort + luck)

    return stride


def wearer(variant: str, side: Side, seed: int = 0) -> LegWearer:
    check_variant(variant, ("supination", "one-leg"))
    gaits = {side: gait(1.5 if variant == "supination" else 13)}
    if variant != "one-leg":
        gaits[OTHER[side]] = gait(6.5)
    person = LegWearer(gaits, PARTS, seed)
    person.settings = {setting_names(channel, leg)[0]: FSR_N for channel in PRESSURE for leg in gaits}
    return person
