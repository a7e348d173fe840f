"""The outcome measures' formulas. Each gives None where its inputs cannot support a figure."""

from collections.abc import Sequence
from statistics import median

from feedback.coach.profile import Affected
from feedback.detect.step import Step
from feedback.samples import Side

LONGEST_STRIDE_S = 6.0


def paretic_first(affected: Affected) -> tuple[Side, Side]:
    """The legs in the order that the symmetry measures take. With both affected, left is set against right."""
    return ("right", "left") if affected == "right" else ("left", "right")


def symmetry_ratio(paretic: float | None, other: float | None) -> float | None:
    """1 is even (Lewek 2011). It has no meaning for values below zero."""
    return None if paretic is None or other is None or paretic < 0 or other <= 0 else paretic / other


def symmetry_index_pct(paretic: float | None, other: float | None) -> float | None:
    """The difference as a percentage of the legs' mean (Herzog 1989); negative when the paretic leg does less."""
    ratio = symmetry_ratio(paretic, other)
    return None if ratio is None else 200 * (ratio - 1) / (ratio + 1)


def paretic_share_pct(paretic: float | None, other: float | None) -> float | None:
    """50 is even (Bowden 2006)."""
    ratio = symmetry_ratio(paretic, other)
    return None if ratio is None else 100 * ratio / (ratio + 1)


def change_pct(value: float | None, baseline: float | None) -> float | None:
    return None if value is None or not baseline else 100 * (value - baseline) / abs(baseline)


def cadence_per_min(strides_s: Sequence[float]) -> float | None:
    """Steps a minute, from the median stride, which one shoe can see and a missed step does not disturb."""
    return 120 / median(strides_s) if len(strides_s) else None


class StrideTimer:
    """Times each foot from one landing to its next."""

    def __init__(self) -> None:
        self._landed_s: dict[Side, float] = {}

    def stride_s(self, step: Step) -> float | None:
        if step.contact_side is None:
            return None
        stride_s = step.contact_s - self._landed_s.get(step.contact_side, step.contact_s)
        self._landed_s[step.contact_side] = step.contact_s
        return stride_s if 0 < stride_s <= LONGEST_STRIDE_S else None
