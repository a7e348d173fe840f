"""The game as one of the patient's views."""

import pygame

from feedback.coach.visit import Patient, Visit
from feedback.display.game.art.crocodile import BOX, Pose, crocodile
from feedback.display.game.art.vector import bake
from feedback.display.sound import Speaker
from feedback.session.live import View


class GameView:
    def __init__(self, visit: Visit, patient: Patient, speaker: Speaker) -> None:
        self._time_s = 0.0

    def draw(self, surface: pygame.Surface, area: pygame.Rect, view: View, dt_s: float) -> None:
        self._time_s += dt_s
        surface.fill("#bfeaff", area)
        pose = Pose(stride=self._time_s, walk=view.coach.cadence_per_min is not None)
        bake(crocodile(pose), BOX, area.height / 720).draw(surface, area.centerx, area.top + 0.85 * area.height)

    def handle(self, event: pygame.event.Event) -> bool:
        return False

    def close(self) -> None:
        pass
