"""The original thesis's files: a 3-Space sensor's left-handed x, y and z in g, with gravity gone and time in days."""

from dataclasses import replace

import numpy as np

from feedback.detect.base import Settings
from feedback.records.read import units
from feedback.records.read.clock import Clock
from feedback.records.read.makers import is_thesis_study_file
from feedback.records.read.names import Column
from feedback.records.read.recording import Track
from feedback.records.read.table import Table
from feedback.records.read.timeline import Timeline
from feedback.samples import ACC

NO_COLUMN = -1
SETTINGS: Settings = {"mounting": "+y forward, +z up"}
NOTE = (
    "It is a file of the original thesis's program: in g, already smoothed, with left-handed axes, so x was reversed. "
    'Forward is +y unless the gait shows otherwise; to override that, use --setting "mounting=-y forward, +z up".'
)
_GRAVITY_G = 0.7


def with_missing_axis(table: Table, columns: list[Column]) -> list[Column]:
    """The study's later files may have no z, which is then zero."""
    if not is_thesis_study_file(table) or [column.channel for column in columns if column.channel in ACC] != [*ACC[:2]]:
        return columns
    table.notes.append("The file has no vertical axis, so the gait cannot confirm which way is forward.")
    return [*columns, Column(channel=ACC[2], index=NO_COLUMN, name="z")]


def is_thesis_file(table: Table, clock: Clock, tracks: list[Track], timeline: Timeline) -> bool:
    """Other loggers write t, x, y, z too, but none in days and without gravity."""
    plain = [name.lower() for name in table.header] in (["t", "x", "y", "z"], ["time", "x", "y", "z"])
    study = is_thesis_study_file(table) and [column.name.lower() for column in tracks[0].columns] == ["x", "y", "z"]
    if tracks[0].site != "pelvis" or not (study or (plain and clock.unit == units.DAYS)):
        return False
    values = next(iter(timeline))[:, 1:]
    return bool(np.linalg.norm(np.nan_to_num(values).mean(axis=0)) < _GRAVITY_G)


def in_g(track: Track) -> Track:
    return replace(track, columns=[replace(column, unit=column.unit or units.G) for column in track.columns])
