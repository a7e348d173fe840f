"""How the crocodile moves: its pose from moment to moment, and the drawing of it."""

import math

import pygame

from feedback.display.draw import ease
from feedback.display.game.art import crocodile as art
from feedback.display.game.art.vector import snap
from feedback.display.game.canvas import Canvas
from feedback.display.game.progress import Progress

STRIDE_S = 0.95  # its own pace, whatever the child's: hurrying gets it no farther
BREATH_S = 2.85
BLINK_EVERY_S, BLINK_S = 3.7, 0.2
LEAP_HEIGHT, SOMERSAULT_HEIGHT, HOP_HEIGHT = 105, 135, 26
LEAP_S, SOMERSAULT_S, HOP_S = 0.56, 0.8, 0.3
LANDING_S = 0.18
SHOE_LIGHT_S = 0.6


class Actor:
    def __init__(self) -> None:
        self.time_s = 0.0
        self.distance = 0.0
        self.gentle = False  # for reduced motion
        self._walk = self._greet = 0.0
        self._jump_height, self._jump_length_s = 0.0, LEAP_S
        self._jump_s = self._light_s = math.inf  # since each began

    def update(self, dt_s: float, *, walking: bool, greeting: bool = False) -> None:
        self.time_s += dt_s
        self._jump_s += dt_s
        self._light_s += dt_s
        self._walk = ease(self._walk, walking, dt_s, 0.16)
        self._greet = ease(self._greet, greeting, dt_s, 0.12)
        self.distance += self._walk * art.STRIDE / STRIDE_S * dt_s

    def leap(self, *, somersault: bool = False) -> None:
        """A leap that is under way is finished first, which also keeps leaps below three a second."""
        self._light_s = 0.0
        if self._jump_share < 0.85 and self._jump_height > HOP_HEIGHT:
            return
        grand = somersault and not self.gentle
        self._jump_height, self._jump_length_s = (SOMERSAULT_HEIGHT, SOMERSAULT_S) if grand else (LEAP_HEIGHT, LEAP_S)
        self._jump_s = 0.02  # it has left the ground on the very first frame

    def hop(self) -> None:
        if self._jump_share >= 1:
            self._jump_height, self._jump_length_s, self._jump_s = HOP_HEIGHT, HOP_S, 0.02

    @property
    def height(self) -> float:
        share = self._jump_share
        return self._jump_height * 4 * share * (1 - share) * (0.3 if self.gentle else 1)

    @property
    def pose(self) -> art.Pose:
        share, high = self._jump_share, self._jump_height > HOP_HEIGHT
        air = snap(min(5 * share, 1, 4 * (1 - share)) * (1 if high else 0.25), 0.25)
        landed_s = self._jump_s - self._jump_length_s
        blink = self.time_s % BLINK_EVERY_S - (BLINK_EVERY_S - BLINK_S)
        return art.Pose(
            stride=self.distance / art.STRIDE,
            sway=self.time_s / BREATH_S,
            walk=self._walk * (1 - air),
            leap=air,
            crouch=math.sin(math.pi * landed_s / LANDING_S) if high and 0 < landed_s < LANDING_S else 0,
            greet=self._greet * (1 - air),
            mouth=air if high else 0.4 * self._greet,
            eyes_shut=min(1.4 * math.sin(math.pi * blink / BLINK_S), 1) if blink > 0 and not air else 0,
            look_up=air if high else 0,
            shoe_light=max(min(3 * (1 - self._light_s / SHOE_LIGHT_S), 1), 0),
        )

    def draw(self, canvas: Canvas, x: float, y: float, progress: Progress, size: float = 1) -> None:
        share, y = self._jump_share, y - self.height * size
        if self._jump_height < SOMERSAULT_HEIGHT or share >= 1:
            draw_crocodile(canvas, self.pose, x, y, progress, size)
            return
        scale = canvas.scale * size
        sheet = pygame.Surface((round(2 * art.REACH * scale), round(2 * art.REACH * scale)), pygame.SRCALPHA)
        draw_crocodile(Canvas(sheet, scale=scale), self.pose, art.REACH, art.REACH - art.MIDDLE_Y, progress)
        turned = pygame.transform.rotate(sheet, -360 * share**2 * (3 - 2 * share))
        canvas.surface.blit(turned, turned.get_rect(center=canvas.at(x, y + art.MIDDLE_Y * size)))

    @property
    def _jump_share(self) -> float:
        return min(self._jump_s / self._jump_length_s, 1)


def draw_crocodile(canvas: Canvas, pose: art.Pose, x: float, y: float, progress: Progress, size: float = 1) -> None:
    for part in art.crocodile(pose, progress.chosen("colour"), progress.chosen("hat")):
        canvas.put(part.figure, x + part.x * size, y + part.y * size, size)
