"""Works the family's screens as a person would: by clicking what is drawn, and by typing."""

import pygame

from feedback.coach.visit import Patient
from feedback.display.family.gate import Gate
from feedback.records.plan import Dose, Plan, write_plan
from feedback.records.profiles import load_profile
from feedback.records.store import Store
from tests.support import wait_for

CHILD = Patient(code="C7", affected="right", notes="for the therapist's eyes")
PHASES = [
    {"kind": kind, "seconds": seconds} for kind, seconds in (("baseline", 12), ("training", 60), ("retention", 6))
]


def export_plan(clinic, path, profile="shoe-game", source="sim", **fields):
    profile = load_profile(profile).changed(**{"phases": PHASES, "baseline_steps": 4} | fields)
    with Store(clinic) as store:
        store.save_patient(CHILD)
        dose = Dose(minutes_a_day=1, days_a_week=5)
        write_plan(store, Plan(patient=CHILD, profile=profile, dose=dose, source=source), path)
    return path


class Person:
    def __init__(self, app):
        self.app = app

    @property
    def screen(self):
        return self.app.screens[-1]

    def sees(self):
        self.app.wake()
        self.app.step()
        return [spot.name for spot in self.app.ui.spots]

    def press(self, *names):
        for name in names:
            wait_for(lambda name=name: name in self.sees(), f"the control {name}")
            spot = next(spot for spot in self.app.ui.spots if spot.name == name)
            self.app.handle(pygame.Event(pygame.MOUSEBUTTONDOWN, button=1, pos=spot.rect.center))

    def key(self, key):
        self.app.handle(pygame.Event(pygame.KEYDOWN, key=key, mod=0, unicode=""))

    def wait_for(self, kind):
        wait_for(lambda: self.sees() and isinstance(self.screen, kind), kind.__name__, 120)
        return self.screen

    def pass_gate(self):
        first, second = self.wait_for(Gate).numbers
        self.press(*str(first * second))
