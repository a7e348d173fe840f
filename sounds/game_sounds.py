"""Makes the game's sounds in this folder: `python -m sounds.game_sounds`.

Each part of the story has its own tune, so that a child who is not looking knows when to walk and when to rest.
All are in C major, like the cue sounds that they are heard with.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from feedback.samples import Array
from sounds.synthesise import BELL, LOUDNESS, SOFT, WOOD, Timbre, mix, note, save

HORN: Timbre = ((1, 1), (2, 0.7), (3, 0.5), (4, 0.25), (5, 0.1))
AFTER_STEP_S = 0.16  # a fanfare leaves the step's own note clear
AFTER_CHORD_S = 0.5  # a chapter's tune follows the chord that starts every phase
STORY_LOUDNESS = 0.75 * LOUDNESS  # a step's sound stays the loudest


def tune(semitones: Sequence[float | None], beat_s: float, timbre: Timbre, last_s: float = 0.6) -> Array:
    """One note a beat, where None is a rest. The last one rings on."""
    lengths_s = [2.2 * beat_s] * (len(semitones) - 1) + [last_s]
    beats = enumerate(zip(semitones, lengths_s, strict=True))
    return mix(*((n * beat_s, note(pitch, length_s, timbre)) for n, (pitch, length_s) in beats if pitch is not None))


def chord(semitones: Sequence[float], seconds: float, timbre: Timbre = SOFT) -> Array:
    return mix(*((0.02 * n, note(pitch, seconds, timbre)) for n, pitch in enumerate(semitones))) / np.sqrt(
        len(semitones)
    )


def game_sounds() -> dict[str, Array]:
    harp = tune((12, 14, 16, 19, 21, 24, 26, 28, 31), 0.05, BELL, 0.8)
    fanfare = tune((7, 12, 16, 19, None, 16, 19), 0.11, HORN, 0.8)
    whale = mix((0, note(-5, 0.8, SOFT, glide=12)), (0.6, note(9, 1.0, SOFT, glide=-5)))
    knocks = tune((4, None, 4, 7, 7), 0.13, WOOD, 0.12)
    return {
        "feat_1": mix((AFTER_STEP_S, tune((19, 24, 28), 0.07, BELL, 0.5))),
        "feat_2": mix((AFTER_STEP_S, harp), (AFTER_STEP_S + 0.4, chord((0, 7, 16), 0.9))),
        "feat_3": mix((AFTER_STEP_S, fanfare), (0.8, 0.7 * harp), (1.2, whale)),
        "hatch": mix(
            (0.1, knocks), (0.8, note(5, 0.12, SOFT, glide=19)), (0.9, harp), (1.3, chord((0, 4, 7, 12), 1.2, HORN))
        ),
        "go": mix((AFTER_CHORD_S, tune((7, None, 7, 7, 12, None, 16), 0.12, HORN))),
        "rest": mix((AFTER_CHORD_S, tune((16, 12, 14, 7, 9, 4), 0.36, BELL, 1.2)), (2.3, chord((-12, -5, 0), 1.4))),
        "fly": mix((AFTER_CHORD_S, tune((0, 4, 7, 12, 9, 12, 16), 0.2, SOFT, 1.1)), (1.7, 0.4 * harp)),
        "call": mix((0, note(4, 0.16, SOFT, glide=3)), (0.2, note(7, 0.34, SOFT, glide=7))),
        "choose": note(9, 0.1, SOFT, glide=10),
        "done": mix(
            (0, fanfare), (0.9, tune((21, 19, 16, 19, 24), 0.14, HORN, 1.2)), (1.46, chord((0, 7, 12, 16), 1.4))
        ),
    }


if __name__ == "__main__":
    for name, sound in game_sounds().items():
        save(Path(__file__).with_name(f"game_{name}.wav"), sound, STORY_LOUDNESS)
