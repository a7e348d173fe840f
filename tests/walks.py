"""Short simulated walks and a scripted source, for the tests of sessions and records."""

import math

import numpy as np

from feedback.coach.profile import Profile
from feedback.coach.visit import Patient
from feedback.devices.source import Link, Source
from feedback.records.profiles import load_profile
from feedback.records.recorder import Recorder
from feedback.samples import join
from feedback.session.live import Session
from feedback.session.prepare import detector_settings, open_rig, plan_visit
from feedback.simulate import pelvis
from tests.support import wait_for

PATIENT = Patient(code="P1", affected="left", weight_kg=70)


def short(name="treadmill", **fields) -> Profile:
    """A shipped profile, with phases of a few seconds."""
    kinds = [("baseline", 25), ("training", 40), ("rest", 5), ("retention", 15)]
    phases = [{"kind": kind, "seconds": seconds} for kind, seconds in kinds]
    return load_profile(name).changed(**{"phases": phases, "baseline_steps": 5} | fields)


def new_session(store, profile, patient=PATIENT, sources=("sim",), conditions=None, **options):
    rig = open_rig(store, patient, profile, sources, math.inf)
    visit = plan_visit(patient, profile, rig, detector_settings(store, patient, profile, rig), **(conditions or {}))
    return Session(visit, rig, recorder=Recorder(patient, visit, store.folder), **options)


def record(store, profile=None, patient=PATIENT, **options):
    """Walk a whole session at full speed, and return it as the store has it."""
    session = new_session(store, profile or short(), patient, **options)
    session.start()
    wait_for(session.done.is_set, "the walk's end", 240)
    session.finish()
    session.rig.close()
    return store.session(session.recorder.uid)


def write_pelvis_walk(path, seconds=30):
    wearer = pelvis.wearer("", "left")
    samples = join([block for _ in range(seconds) for block in wearer.advance(1)])
    header = ",".join(["time_s", *samples.channels])
    np.savetxt(path, np.column_stack([samples.time_s, samples.values]), "%.5f", ",", header=header, comments="")
    return path


class HandFed(Source):
    """A live device whose samples the test delivers itself."""

    def __init__(self):
        super().__init__("Test sensor")
        self.colours = []

    def serve(self):
        self.links = (Link(self.name, "connected"),)
        self.closing.wait()

    def light(self, leg, colour):
        self.colours.append((leg, colour))
