"""`gait-feedback run`."""

import math
import sys
from pathlib import Path
from typing import Annotated

import typer

from feedback.cli.headless import print_summary, walk_without_window
from feedback.coach.visit import Patient
from feedback.errors import FeedbackError
from feedback.records.profiles import load_profile
from feedback.records.recorder import Recorder
from feedback.records.store import Store
from feedback.session.live import Broadcast, Session
from feedback.session.prepare import DEMONSTRATION, detector_settings, keep_equipment, open_rig, plan_visit

GUEST = Patient(code="guest")
SOURCE_HELP = (
    "sim, replay:FILE, threespace[:PORT], ble[:ADDRESS], legacy-shoe:PORT, mqtt://HOST[:PORT] or lsl:NAME. "
    "Repeat it for several devices. The default is sim."
)


def run(
    profile: Annotated[str, typer.Option(help="A profile's name, or its YAML file.")] = "treadmill",
    source: Annotated[list[str] | None, typer.Option(help=SOURCE_HELP)] = None,
    patient: Annotated[str | None, typer.Option(help="The patient's code. An unknown one makes a new patient.")] = None,
    headless: Annotated[bool, typer.Option("--headless", help="Open no window.")] = False,
    speed: Annotated[float, typer.Option(help="Times real time, for replay and sim; inf is full speed.")] = 1.0,
    seconds: Annotated[float | None, typer.Option(help="End after this much signal.")] = None,
    screenshot: Annotated[Path | None, typer.Option(help="Save the patient's screen at the end, as PNG.")] = None,
    lsl: Annotated[bool, typer.Option("--lsl", help="Also send samples and steps out as LSL streams.")] = False,
) -> None:
    """Start one session at once."""
    from feedback.display.app import has_display, save_screenshot, show_walk
    from feedback.display.sound import Speaker

    for flag, number in (("--speed", speed), ("--seconds", seconds)):
        if number is not None and not number > 0:
            raise FeedbackError(f"{flag} is {number:g}; give a number above 0.")
    chosen, sources = load_profile(profile), source or ["sim"]
    with Store.open_or_stand_in() as store:
        person = _patient(store, patient, simulated=sources[0].startswith("sim"))
        rig = open_rig(store, person, chosen, sources, speed)
        visit = plan_visit(person, chosen, rig, detector_settings(store, person, chosen, rig))
        if not (headless or has_display()):
            print("No display was found, so this walk runs without a window.", file=sys.stderr)
            headless = True
        speaker, broadcast = Speaker(), _outlets() if lsl else None
        for note in filter(None, [*rig.assumptions, speaker.warning]):
            print(note, file=sys.stderr)
        recorder = Recorder(person, visit)
        session = Session(
            visit, rig, recorder=recorder, play=speaker.play, broadcast=broadcast, seconds=seconds or math.inf
        )
        try:
            if headless:
                walk_without_window(session)
            else:
                show_walk(session, speaker, person)
        except KeyboardInterrupt:
            print("Stopped.", file=sys.stderr)
        finally:
            summary = session.finish()
            keep_equipment(store, person, rig, session.settings)
            rig.close()
        print_summary(session, summary)
        if screenshot:
            save_screenshot(session, speaker, person, screenshot)
    if failure := rig.failure():
        raise FeedbackError(failure)


def _patient(store: Store, code: str | None, *, simulated: bool) -> Patient:
    new = (DEMONSTRATION if simulated else GUEST) if code is None else Patient.parse({"code": code})
    return store.find_patient(new.code) or new


def _outlets() -> Broadcast:
    from feedback.devices.lsl import Outlets

    return Outlets()
