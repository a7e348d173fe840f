"""`gait-feedback analyze`: the steps in recorded files."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from feedback.detect.registry import get_mode
from feedback.detect.step import latest
from feedback.errors import FeedbackError
from feedback.records.read import read_recording
from feedback.records.step_table import write_step_table


def analyze(
    files: list[Path],
    placement: Annotated[str, typer.Option(help="Where the sensor was worn.")],
    out: Annotated[Path, typer.Option(help="The folder for the step tables.")],
) -> None:
    """Find the steps in recorded files, and write a table for each."""
    mode = get_mode(placement)
    out.mkdir(parents=True, exist_ok=True)
    failed = False
    for path in files:
        try:
            recording = read_recording(path, part=mode.parts[0])
            detector = mode.new_detector(recording.settings)
            steps = latest(step for block in recording.blocks() for step in detector.feed(block))
            write_step_table(out / f"{path.stem}.steps.csv", mode, steps)
            print(f"{path}: {len(steps)} steps")
        except FeedbackError as error:
            print(f"{path}: {error}", file=sys.stderr)
            failed = True
    if failed:
        raise typer.Exit(1)
