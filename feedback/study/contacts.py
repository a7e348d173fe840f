"""Foot contacts from the vertical force on two belts, and which of them can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from feedback.samples import OTHER, SIDES, Array, Side

CONTACT_BW = 0.04  # about 30 N for an adult: above a running belt's noise
_LEAST_PEAK_BW = 0.2  # a lighter load is a scuff, or the edge of the other foot
_LEAST_SHARE_OF_PEAK = 0.75  # of a belt's usual peak; with less, the other belt took part of the foot
_TIMING_SHARE = 0.2  # stances and swings may differ this much from the belt's median, or by
_TIMING_SDS = 4  # this many of their robust standard deviations


@dataclass(frozen=True, slots=True)
class Contact:
    time_s: float
    contact_side: Side
    clean: bool  # this foot and the one that pushes off are each on their own belt
    push_span_s: tuple[float, float] | None  # the other foot's stance


def stances_s(vertical_bw: Array, rate_hz: float) -> Array:
    """The start and end of each whole loading of one belt."""
    loaded = vertical_bw > CONTACT_BW
    edges = np.flatnonzero(np.diff(loaded)) + 1
    edges = edges[1:] if loaded[0] else edges
    spans = edges[: len(edges) // 2 * 2].reshape(-1, 2)
    heavy = [vertical_bw[start:end].max() > _LEAST_PEAK_BW for start, end in spans]
    return spans[np.array(heavy, dtype=bool)] / rate_hz


def find_contacts(vertical_bw: Mapping[Side, Array], rate_hz: float) -> list[Contact]:
    """Every contact in time order, but for the first and last, whose neighbours the recording cuts off.

    A foot that lands on the wrong belt, or across both, leaves its own belt too light, or keeps the other loaded
    through that foot's swing. So a contact is clean if both stances are usual, and the feet take turns.
    """
    stances = {side: stances_s(vertical_bw[side], rate_hz) for side in SIDES}
    if min(map(len, stances.values())) < 3:
        return []
    usual = {side: _usual(stances[side], vertical_bw[side], rate_hz) for side in SIDES}
    contacts = []
    for side in SIDES:
        others = stances[OTHER[side]]
        for (start_s, end_s), is_usual in zip(stances[side], usual[side], strict=True):
            index = int(np.searchsorted(others[:, 0], start_s)) - 1
            if index < 0 or start_s > others[-1, 1]:
                continue
            push_start_s, push_end_s = others[index]
            in_turn = start_s < push_end_s < end_s
            clean = bool(is_usual and usual[OTHER[side]][index] and in_turn)
            contacts.append(Contact(start_s, side, clean, (push_start_s, push_end_s) if in_turn else None))
    return sorted(contacts, key=lambda contact: contact.time_s)


def _usual(stances: Array, vertical_bw: Array, rate_hz: float) -> np.ndarray:
    """For each stance, whether its length, its peak and the swing before it are like the belt's others."""
    peaks = np.array([vertical_bw[round(start * rate_hz) : round(end * rate_hz)].max() for start, end in stances])
    swings_s = stances[1:, 0] - stances[:-1, 1]
    return (
        _near_median(stances[:, 1] - stances[:, 0])
        & np.concatenate([[True], _near_median(swings_s)])
        & (peaks >= _LEAST_SHARE_OF_PEAK * np.median(peaks))
    )


def _near_median(lengths_s: Array) -> np.ndarray:
    median_s = np.median(lengths_s)
    off_s = np.abs(lengths_s - median_s)
    spread_s = min(_TIMING_SDS * 1.4826 * np.median(off_s), 0.5 * median_s)
    return off_s <= max(_TIMING_SHARE * median_s, spread_s)
