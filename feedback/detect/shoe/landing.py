"""Finds a landing in the newest samples of a swing, and classes it by the order of contact."""

from dataclasses import dataclass

from feedback.detect.shoe.levels import Levels
from feedback.detect.shoe.stance import HEEL, TOE, Row, Strike

ONSET_SHARE = 0.03  # of a full load: where a rise is taken to begin
HEEL_LEAD_S = 0.012  # a heel this far ahead of the toes landed first
FLAT_LAG_S = 0.03  # a heel this soon after the toes landed with them
HEEL_PART = 0.1  # of a full load: with less, the heel took no part in a landing that the toes showed
HEEL_WAIT_S = 0.07  # how long a heel that has begun to rise is given to prove itself


@dataclass(frozen=True, slots=True)
class Landing:
    contact_s: float
    strike: Strike
    toe_base: float
    heel_base: float


@dataclass(frozen=True, slots=True)
class _Rise:
    base: float
    height: float  # held for the last two samples, so that a spike is no rise
    onset_s: float | None
    sinking: bool


def find_landing(rows: list[Row], levels: Levels, early: bool) -> Landing | None:
    """The landing that the last of these samples confirms, if any. A sensor's base is its lowest reading in them."""
    toe, heel = _rise(rows, TOE, levels), _rise(rows, HEEL, levels)
    by_heel = heel.height >= levels.landing_rise(HEEL, early) and not heel.sinking
    if not (by_heel or toe.height >= levels.landing_rise(TOE, early)):
        return None
    heel_part = max(HEEL_PART * levels.span, min(levels.bump[HEEL] * 1.5, levels.landing_rise(HEEL, False)))
    heel_landed = by_heel or (heel.height >= heel_part and not heel.sinking)
    now_s = rows[-1][0]

    if heel_landed and heel.onset_s is not None:
        if toe.onset_s is None or toe.onset_s - heel.onset_s >= HEEL_LEAD_S:
            return Landing(heel.onset_s, "heel", toe.base, heel.base)
        strike: Strike = "flat" if heel.onset_s - toe.onset_s <= FLAT_LAG_S else "forefoot"
        return Landing(min(toe.onset_s, heel.onset_s), strike, toe.base, heel.base)
    if toe.onset_s is None:
        return None
    heel_coming = heel.onset_s is not None and heel.onset_s - toe.onset_s <= FLAT_LAG_S
    if now_s - toe.onset_s < (HEEL_WAIT_S if heel_coming else FLAT_LAG_S):
        return None
    return Landing(toe.onset_s, "forefoot", toe.base, heel.base)


def _rise(rows: list[Row], sensor: int, levels: Levels) -> _Rise:
    values = [row[sensor] for row in rows]
    base = min(values)
    height = min(values[-2:]) - base
    sinking = values[-1] - base < 0.7 * (max(values) - base)
    level = base + max(ONSET_SHARE * levels.span, min(levels.bump[sensor], (values[-1] - base) / 2))
    if values[-1] <= level:
        return _Rise(base, height, None, sinking)
    last_low = max(index for index, value in enumerate(values) if value <= level)
    before, after = rows[last_low], rows[last_low + 1]
    share = (level - before[sensor]) / (after[sensor] - before[sensor])
    return _Rise(base, height, before[0] + share * (after[0] - before[0]), sinking)
