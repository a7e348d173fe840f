"""The crocodile, drawn afresh for each pose. It faces right, stands on the origin, and always lands heel first."""

import functools
import math
from dataclasses import dataclass

from feedback.display.game.art.hats import HATS
from feedback.display.game.art.vector import WHITE, Art, Box, blend, circle, line, oval, put, shape, slab, wave

BOX: Box = (-215, -385, 420, 410)  # holds every upright pose
MIDDLE_Y = -160  # what it somersaults around
INK = "#2b2440"
SKINS = {
    "green": "#5cc94f",
    "blue": "#4fb4f0",
    "pink": "#ff93bd",
    "purple": "#a888f5",
    "orange": "#ffa14a",
    "mint": "#52dcbc",
    "gold": "#ffcf3d",
}
BELLY, BELLY_LINE = "#fff2bf", "#ecd28a"
SCARF, SCARF_DARK = "#ff7a45", "#b9441f"


@dataclass(frozen=True, slots=True)
class Pose:
    """Each is from 0 to 1, but for the two that count cycles."""

    stride: float = 0.0  # cycles of the legs
    sway: float = 0.0  # cycles of breath, tail and scarf
    walk: float = 0.0
    leap: float = 0.0
    sit: float = 0.0
    greet: float = 0.0
    mouth: float = 0.0
    eyes_shut: float = 0.0
    look_up: float = 0.0
    shoe_light: float = 0.0


@dataclass(frozen=True, slots=True)
class _Skin:
    base: str
    light: str
    shade: str
    edge: str


@functools.cache
def _skin(colour: str) -> _Skin:
    base = SKINS[colour]
    return _Skin(base, blend(base, "#fffbd0", 0.4), blend(base, "#1c4a5c", 0.27), blend(base, "#14203a", 0.66))


def crocodile(pose: Pose, colour: str = "green", hat: str = "") -> Art:
    skin = _skin(colour)
    bounce = pose.walk * wave(2 * pose.stride - 0.25)
    drop = -4 * bounce + 1.5 * wave(pose.sway) + 44 * pose.sit
    swing = 38 * pose.walk * wave(pose.stride + 0.25)
    far_arm = _between(-25 - swing, -95, pose.leap)
    far_arm = _between(far_arm, -88 + 16 * wave(3 * pose.sway), pose.greet)
    nod = (
        2 * pose.walk * wave(2 * pose.stride - 0.4) - 12 * pose.leap - 4 * pose.look_up + 7 * pose.sit * pose.eyes_shut
    )
    head = put(_head(pose, skin) + put(HATS.get(hat, ""), -8, -106, turn=-12), 0, -186, turn=nod)
    trunk = (
        put(_arm(skin.shade, skin.edge), 40, -152, turn=far_arm) + _tail(pose, skin) + _body(skin) + _scarf(pose) + head
    )
    near_arm = put(_arm(skin.base, skin.edge), -14, -146, turn=_between(swing - 8, 105, pose.leap))
    return (
        _leg(pose, skin, drop, far=True)
        + put(trunk, 0, drop)
        + _leg(pose, skin, drop, far=False)
        + put(near_arm, 0, drop)
    )


def face(colour: str = "green", hat: str = "") -> Art:
    """The head alone, centred in about 240 by 200."""
    head = _head(Pose(mouth=0.25), _skin(colour)) + put(HATS.get(hat, ""), -8, -106, turn=-12)
    return put(head, -50, 50)


def sneaker(colour: str = "#4263eb", light: float = 0.0) -> Art:
    """The ankle is at the origin, and the sole 22 below it."""
    edge = blend(colour, INK, 0.65)
    return (
        shape("M-19,14C-22,2 -19,-8 -14,-10C-4,-5 6,-7 12,-11C20,0 44,-2 46,14Z", colour, edge)
        + shape("M27,0C37,2 45,5 46,14L25,14C23,9 24,4 27,0Z", WHITE, edge, 2.5)
        + slab((-22, 12, 70, 10), 5, blend(WHITE, "#3dff7a", light), edge)
        + line("M11,-4L7,1M18,-1L14,4", WHITE, 2.5)
        + circle(-8, 3, 4.5, blend("#dbe4ff", "#3dff7a", light))
    )


def _between(first: float, second: float, share: float) -> float:
    return first + (second - first) * share


@functools.cache
def _body(skin: _Skin) -> Art:
    outline = "M-58,-66C-46,-48 -18,-44 8,-45C48,-46 70,-72 66,-110C63,-142 48,-165 42,-192L-44,-192C-52,-170 -60,-150 -64,-128"
    return (
        shape(outline, skin.base, skin.edge, 4)
        + shape("M-57,-68C-44,-50 -18,-46 8,-47L6,-60C-20,-58 -42,-60 -57,-68Z", skin.shade)
        + shape(
            "M16,-186C-2,-150 -8,-96 8,-60C14,-47 32,-51 42,-57C60,-70 66,-90 64,-110C61,-142 46,-165 40,-190Z", BELLY
        )
        + line("M9,-146Q32,-138 52,-146M4,-122Q34,-112 60,-122M4,-98Q34,-88 61,-98M9,-75Q32,-67 52,-74", BELLY_LINE)
        + oval(-44, -124, 6, 5, skin.shade)
        + oval(-50, -106, 4.5, 4, skin.shade)
        + oval(-37, -108, 3.5, 3, skin.shade)
    )


def _tail(pose: Pose, skin: _Skin) -> Art:
    wag = 7 * wave(pose.sway) + 12 * pose.walk * wave(2 * pose.stride - 0.6) + 34 * pose.leap
    tip_x, tip_y = -192 - 0.2 * wag, -128 + wag
    ridge = ((-62, -134), (-84, -92), (-140, -82 + 0.4 * wag), (tip_x, tip_y))
    spikes = put(_spike(skin), -50, -170, 1.05, -70) + put(_spike(skin), -60, -140, 1.1, -66)
    for share, size in ((0.26, 1.1), (0.48, 1.0), (0.68, 0.85), (0.85, 0.62)):
        (x, y), (next_x, next_y) = _on_curve(ridge, share), _on_curve(ridge, share - 0.02)
        spikes += put(_spike(skin), x, y, size, math.degrees(math.atan2(next_y - y, next_x - x)))
    top = "M-40,-150L{:.1f},{:.1f}C{:.1f},{:.1f} {:.1f},{:.1f} {:.1f},{:.1f}".format(
        *(n for point in ridge for n in point)
    )
    under = f"C{tip_x + 4:.1f},{-66 + 0.7 * wag:.1f} -110,-40 -30,-52"
    shade = f"M{tip_x:.1f},{tip_y:.1f}{under}L-40,-64C-110,-54 {tip_x + 16:.1f},{-72 + 0.7 * wag:.1f} {tip_x:.1f},{tip_y:.1f}"
    return spikes + shape(top + under, skin.base) + shape(shade, skin.shade) + line(top + under, skin.edge, 4)


def _on_curve(points: tuple[tuple[float, float], ...], share: float) -> tuple[float, float]:
    """A point on a cubic Bezier curve."""
    rest = 1 - share
    weights = (rest**3, 3 * rest**2 * share, 3 * rest * share**2, share**3)
    x, y = (sum(weight * point[axis] for weight, point in zip(weights, points, strict=True)) for axis in (0, 1))
    return x, y


@functools.cache
def _spike(skin: _Skin) -> Art:
    return shape("M-14,4Q-9,-14 -2,-19Q8,-14 14,4Z", skin.shade, skin.edge, 3.5)


@functools.cache
def _arm(colour: str, edge: str) -> Art:
    return shape(
        "M-11,0C-14,16 -13,30 -10,42C-9,54 2,57 7,51C14,53 18,46 14,41C22,37 19,28 12,29C11,18 12,10 11,0",
        colour,
        edge,
        3.5,
    )


def _leg(pose: Pose, skin: _Skin, drop: float, *, far: bool) -> Art:
    """Stance is the first half of a cycle: the heel lands ahead, and the toes push off behind."""
    cycle = (pose.stride + 0.5 * far) % 1
    reach = 1 - 4 * cycle if cycle < 0.5 else -math.cos(math.tau * (cycle - 0.5))
    lift = 20 * max(-wave(cycle), 0)
    tilt = -26 * reach**3 + (22 * -wave(cycle) * (1 - reach) / 2 if cycle > 0.5 else 0)
    hip_x, hip_y = (22 if far else -20), -72 + drop
    x = hip_x + pose.walk * 36 * reach
    y = -22 - pose.walk * (lift + (0.62 * tilt if tilt > 0 else -0.3 * tilt))
    tilt *= pose.walk
    for share, (to_x, to_y, to_tilt) in (
        (pose.leap, (62, -52, -38) if far else (-56, -34, 52)),
        (pose.sit, (hip_x + 62, -22, -62)),
    ):
        x, y, tilt = _between(x, to_x, share), _between(y, to_y, share), _between(tilt, to_tilt, share)
    course = f"M{hip_x},{hip_y:.1f}Q{(hip_x + x) / 2 + 7:.1f},{(hip_y + y) / 2:.1f} {x:.1f},{y - 2:.1f}"
    colour = skin.shade if far else skin.base
    thigh = "" if far else oval(hip_x - 2, hip_y - 8, 23, 21, colour)
    shoe = sneaker("#364fc7" if far else "#4c6ef5", round(pose.shoe_light, 1))
    return line(course, skin.edge, 35) + line(course, colour, 27.5) + thigh + put(shoe, x, y, turn=tilt)


def _scarf(pose: Pose) -> Art:
    breeze = max(pose.walk, pose.leap)
    ends = "".join(
        put(
            shape("M0,0C-14,-12 -34,-12 -50,-2C-34,10 -14,10 0,0Z", SCARF, SCARF_DARK),
            -42,
            -174,
            size,
            rest + 42 * breeze + (4 + 9 * breeze) * wave(3 * pose.sway + size),
        )
        for rest, size in ((-62, 0.8), (-28, 1.0))
    )
    return ends + shape("M-48,-188L46,-188C52,-176 52,-166 46,-160C20,-150 -26,-156 -50,-170Z", SCARF, SCARF_DARK)


def _head(pose: Pose, skin: _Skin) -> Art:
    gape = 26 * pose.mouth
    jaw = shape("M-30,-8L134,-4C142,10 130,24 108,26C66,32 14,36 -18,24Z", BELLY, skin.edge, 4)
    inside = ""
    if gape > 1:
        far_x, far_y = 126 * math.cos(math.radians(gape)), 126 * math.sin(math.radians(gape)) - 20
        inside = shape(f"M0,-26L132,-22Q104,{far_y / 2 - 8:.1f} {far_x:.1f},{far_y:.1f}L0,-10Z", "#8c2446", skin.edge)
        jaw = oval(62, -5, 38, 11, "#ff8198") + _tooth(116, -3, -0.8) + jaw
    lids = round(pose.eyes_shut, 1)
    return (
        inside
        + put(jaw, 2, -18, turn=gape)
        + _skull(skin)
        + put(_eye(skin, lids, round(pose.look_up, 1)), 33, -87, 0.9)
        + put(_eye(skin, lids, round(pose.look_up, 1)), -7, -84)
    )


@functools.cache
def _skull(skin: _Skin) -> Art:
    outline = (
        "M10,8C-10,14 -36,12 -48,-4C-62,-24 -60,-58 -36,-74C-42,-118 12,-126 18,-100C30,-122 64,-112 59,-76"
        "C62,-62 92,-56 112,-62C116,-80 146,-80 152,-61C168,-52 168,-22 148,-14C116,-4 50,-4 14,-22"
    )
    teeth = "".join(_tooth(x, y, size) for x, y, size in ((54, -11, 0.85), (82, -8, 1), (110, -8, 1), (135, -11, 0.85)))
    return (
        put(_spike(skin), -55, -30, 0.9, -92)
        + put(_spike(skin), -48, -60, 0.8, -56)
        + teeth
        + shape(outline + "Q22,-4 10,8", skin.base)
        + shape("M160,-28C156,-12 130,-10 100,-8C70,-7 40,-11 22,-19C70,-14 130,-14 160,-28Z", skin.shade)
        + line(outline + "Q6,-26 3,-33M-4,-29Q2,-36 11,-36", skin.edge, 4)
        + line("M70,-52Q88,-46 106,-50", skin.light, 6)
        + oval(127, -62, 4, 5.5, skin.edge)
        + oval(142, -60, 3.5, 5, skin.edge)
        + oval(-24, -24, 15, 10.5, "#ff8f9c", opacity=0.85)
        + circle(58, -34, 2.5, skin.shade)
        + circle(70, -29, 2.5, skin.shade)
        + circle(80, -36, 2.5, skin.shade)
    )


def _tooth(x: float, y: float, size: float) -> Art:
    return put(shape("M-8,-3Q-6,10 0,12Q6,10 8,-3Z", WHITE, "#5a5470", 2.2), x, y, size)


@functools.cache
def _eye(skin: _Skin, shut: float, up: float) -> Art:
    if shut > 0.6:
        return line("M-13,0Q0,13 13,0", skin.edge, 4.5)
    x, y = 5 - up, 1 - 6 * up
    eye = oval(0, 0, 19, 22, WHITE, skin.edge) + oval(x, y, 11, 13, INK) + circle(x + 3.5, y - 5, 4.4, WHITE)
    eye += circle(x - 4, y + 5, 2, WHITE)
    return eye + (shape("M-19,0C-19,-29 19,-29 19,0Z", skin.base, skin.edge) if shut > 0.2 else "")
