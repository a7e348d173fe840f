"""The one reader of recordings, for `analyze`, `replay:` and `import`."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np

from feedback.detect.base import Settings
from feedback.errors import FeedbackError
from feedback.samples import Samples

__all__ = ["Recording", "read_recording"]


class Recording:
    """A file's samples, and what was assumed in reading them."""

    def __init__(self, samples: Samples) -> None:
        self._samples = samples
        self.sites: tuple[str, ...] = (samples.site,)
        self.assumptions: tuple[str, ...] = ()
        self.settings: Settings = {}

    def blocks(self) -> Iterator[Samples]:
        """The samples in time order, from the start at each call."""
        yield self._samples


def read_recording(
    path: str | PathLike[str],
    *,
    part: str | None = None,
    columns: str | None = None,
    units: str | None = None,
    rate_hz: float | None = None,
) -> Recording:
    """Open a recording of a sensor that was worn on `part`."""
    try:
        header, *lines = Path(path).read_text().splitlines()
        table = np.loadtxt(lines, delimiter=",", ndmin=2)
    except (OSError, ValueError) as error:
        raise FeedbackError(f"Cannot read {path}: {error}") from error
    header = header.replace("_forward_", "_x_").replace("_left_d", "_y_d").replace("_left_g", "_y_g")
    channels = tuple(header.replace("_up_", "_z_").split(",")[1:])
    return Recording(Samples(part or ("shoe" if "toe" in channels else "pelvis"), channels, table[:, 0], table[:, 1:]))
