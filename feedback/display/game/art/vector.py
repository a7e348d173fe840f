"""Shapes as SVG text, which has smooth edges at any size. Adding two pieces lays the second on the first."""

import math
import zlib
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pygame

Art = str
Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, width, height
WHITE, INK = "#ffffff", "#2b2440"


@dataclass(frozen=True, slots=True)
class Gradient:
    """A paint that changes across its shape."""

    element: str
    geometry: str
    stops: str


Paint = str | Gradient


def fade(top_y: float, bottom_y: float, *colours: str) -> Gradient:
    """From top to bottom. A colour may end in two digits of opacity, as in #ffffff80."""
    return Gradient("linearGradient", f'x1="0" x2="0" y1="{top_y:.1f}" y2="{bottom_y:.1f}"', _stops(colours))


def glow(x: float, y: float, radius: float, colour: str, strength: float = 0.6) -> Art:
    """A soft round light."""
    stops = _stops([f"{colour}{round(255 * strength * share):02x}" for share in (1, 0.7, 0.3, 0.08, 0)])
    return circle(x, y, radius, Gradient("radialGradient", f'cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"', stops))


def blend(first: str, second: str, share: float) -> str:
    return "#{:02x}{:02x}{:02x}".format(*pygame.Color(first).lerp(second, min(max(share, 0), 1)))


def shape(outline: str, fill: Paint, edge: str = "", width: float = 3, opacity: float = 1) -> Art:
    """A filled SVG path, with a line around it if `edge` names a colour."""
    return _element(f'path d="{outline}"', fill, edge, width, opacity)


def line(course: str, colour: str, width: float = 3, opacity: float = 1) -> Art:
    return shape(course, "none", colour, width, opacity)


def oval(x: float, y: float, rx: float, ry: float, fill: Paint, edge: str = "", opacity: float = 1) -> Art:
    return _element(f'ellipse cx="{x:.1f}" cy="{y:.1f}" rx="{rx:.1f}" ry="{ry:.1f}"', fill, edge, 3, opacity)


def circle(x: float, y: float, radius: float, fill: Paint, edge: str = "", opacity: float = 1) -> Art:
    return oval(x, y, radius, radius, fill, edge, opacity)


def slab(box: Box, radius: float, fill: Paint, edge: str = "", opacity: float = 1) -> Art:
    """A rectangle with round corners."""
    geometry = 'rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"'.format(*box)
    return _element(f'{geometry} rx="{radius:.1f}"', fill, edge, 3, opacity)


def through(points: Iterable[Point]) -> str:
    """A path of straight lines."""
    return "M" + "L".join(f"{x:.1f},{y:.1f}" for x, y in points)


def star(radius: float, fill: Paint, edge: str = "", points: int = 5, waist: float = 0.52) -> Art:
    corners = (polar(radius * (waist if n % 2 else 1), 180 * n / points - 90) for n in range(2 * points))
    return shape(through(corners) + "Z", fill, edge, max(radius / 7, 2))


def puff(balls: Sequence[tuple[float, float, float]], fill: Paint, edge: str = "") -> Art:
    """Overlapping circles, each as x, y and radius, with one line around them all."""
    rim = "".join(circle(x, y, radius + 2.5, edge) for x, y, radius in balls) if edge else ""
    return rim + "".join(circle(x, y, radius, fill) for x, y, radius in balls)


def put(art: Art, x: float = 0, y: float = 0, size: float = 1, turn: float = 0, wide: float = 1) -> Art:
    """The art moved, scaled, and turned clockwise in degrees. `wide` stretches it sideways; -1 mirrors it."""
    moves = f"translate({x:.1f},{y:.1f}) rotate({turn:.1f}) scale({size * wide:.3f},{size:.3f})"
    return f'<g transform="{moves}">{art}</g>'


def polar(radius: float, degrees: float) -> Point:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def wave(turns: float) -> float:
    """A sine whose period is 1."""
    return math.sin(math.tau * turns)


def around(radius: float) -> Box:
    return -radius, -radius, 2 * radius, 2 * radius


def snap(value: float, step: float) -> float:
    """The nearest multiple of the step, so that an animation needs few different figures."""
    return round(round(value / step) * step, 4)


class Figure(NamedTuple):
    """Art that is not yet made, and the box that holds it. Equal figures are rasterised only once."""

    make: Callable[..., Art]
    arguments: tuple[Hashable, ...]
    box: Box

    @property
    def art(self) -> Art:
        return self.make(*self.arguments)


def figure(box: Box) -> Callable[[Callable[..., Art]], Callable[..., Figure]]:
    """Makes a function that draws within this box return a Figure instead."""
    return lambda make: lambda *arguments: Figure(make, arguments, box)


def _stops(colours: Sequence[str]) -> str:
    return "".join(
        f'<stop offset="{n / (len(colours) - 1):.3f}" stop-color="{colour[:7]}" '
        f'stop-opacity="{int(colour[7:] or "ff", 16) / 255:.3f}"/>'
        for n, colour in enumerate(colours)
    )


def _element(geometry: str, fill: Paint, edge: str, width: float, opacity: float) -> Art:
    before = ""
    if isinstance(fill, Gradient):
        name = f"g{zlib.crc32((fill.geometry + fill.stops).encode())}"
        opening = f'{fill.element} id="{name}" gradientUnits="userSpaceOnUse" {fill.geometry}'
        before, fill = f"<{opening}>{fill.stops}</{fill.element}>", f"url(#{name})"
    stroke = f' stroke="{edge}" stroke-width="{width:.1f}"' if edge else ""
    sheer = f' opacity="{opacity:.2f}"' if opacity < 1 else ""
    return f'{before}<{geometry} fill="{fill}"{stroke}{sheer}/>'
