"""A land of ice cream, lollipops and cake."""

from feedback.display.game.art.vector import (
    WHITE,
    Art,
    around,
    blend,
    circle,
    fade,
    figure,
    line,
    oval,
    polar,
    puff,
    put,
    shape,
    slab,
    snap,
    through,
    wave,
)
from feedback.display.game.worlds import scenery
from feedback.display.game.worlds.scenery import PERIOD, Life, Strip, World, hills, scatter, strip, wrapped

PINK, MINT, LEMON, LILAC, CHERRY = "#ff8fbd", "#6fe0c0", "#ffdd66", "#b69cfa", "#ff6479"
_SPRINKLES = [
    put(line("M-5,0H5", colour, 4.5), turn=50 * n) for n, colour in enumerate((PINK, MINT, LEMON, LILAC, "#74c0fc"))
]


def _cherry() -> Art:
    return (
        line("M0,-10q2,-14 12,-18", "#5aa860") + circle(0, 0, 13, CHERRY) + oval(-4, -5, 3.5, 2.5, WHITE, opacity=0.8)
    )


@strip(200, 520)
def _puddings() -> Art:
    def pudding(colour: str) -> Art:
        sauce = (
            "M-104,-130C-80,-236 80,-236 104,-130C96,-104 76,-112 72,-130C66,-84 34,-88 32,-126"
            "C24,-104 0,-104 -4,-130C-10,-74 -46,-80 -46,-128C-56,-104 -100,-100 -104,-130Z"
        )
        return (
            shape("M-190,0C-120,-30 -126,-206 0,-206C126,-206 120,-30 190,0Z", fade(-130, 60, colour, "#ffe6ee"))
            + shape(sauce, "#fffaf5")
            + put(_cherry(), 0, -218)
        )

    return scatter(
        [pudding(colour) for colour in ("#f58fbe", "#7fdcc0", "#b49af2", "#ffc47a")], 8, (500, 520), (0.7, 1.15), 1
    )


def _lollipop(colour: str, height: float = 190) -> Art:
    swirl = through(polar(2 + turn / 19, turn) for turn in range(0, 900, 12))
    return line(f"M0,0V{-height}", "#fff6ea", 11) + put(
        circle(0, 0, 58, colour) + line(swirl, WHITE, 8, 0.9), 0, -height
    )


@strip(380, 600)
def _meadow() -> Art:
    house = (
        slab((-46, -58, 92, 60), 5, "#dda06b")
        + shape("M-60,-54L0,-104L60,-54Z", "#b9744a", WHITE, 8)
        + circle(0, -72, 8, PINK)
    )
    house += shape("M-12,0V-26a12,12 0 0 1 24,0V0Z", CHERRY, WHITE) + puff([(-30, -32, 8), (30, -32, 8)], LEMON, WHITE)
    return (
        hills(486, 16, 4, "#c5f2df")
        + scatter(
            [_lollipop(blend(colour, WHITE, 0.3)) for colour in (PINK, LILAC, LEMON)], 15, (506, 520), (0.24, 0.36), 2
        )
        + scatter([house], 2, (522, 526), seed=3)
        + hills(528, 10, 3, "#a3e8cf", 0.3)
    )


@strip(542, 610)
def _chocolate() -> Art:
    mallow = slab((-14, -14, 28, 18), 6, "#fff0f6")
    return scenery.scallops(546, 75, 4, fade(546, 600, "#c08a68", "#a56c4c")) + scatter(
        [scenery.ripple("#e8c0a0"), mallow], 16, (564, 574), (0.7, 1), 4
    )


def _cupcake() -> Art:
    cream = puff([(-20, -2, 14), (0, 0, 15), (20, -2, 14), (-10, -15, 13), (10, -15, 13)], "#ffc9e0", "#b03a66")
    case = shape("M-28,4L-20,36H20L28,4Z", "#74d4fc", "#1f6f9c") + line("M-12,12l3,20M0,12v20M12,12l-3,20", "#3fb0e4")
    return (
        case
        + cream
        + put(_cherry(), 0, -27, 0.6)
        + "".join(put(_SPRINKLES[n], x, y, 0.6) for n, x, y in ((1, -16, -4), (3, 2, -8), (4, 17, -2)))
    )


@strip(250, 620)
def _orchard() -> Art:
    cane = line("M0,0V-130a28,28 0 0 1 56,0", WHITE, 20) + line(
        "M-6,-22l12,-7M-6,-56l12,-7M-6,-90l12,-7M-6,-126l12,-3M12,-160l5,11M47,-159l-7,10", CHERRY, 8
    )
    drops = [
        shape("M-24,0C-24,-50 24,-50 24,0Z", colour) + puff([(-8, -22, 2), (6, -27, 2), (10, -12, 2)], WHITE)
        for colour in (LILAC, LEMON, PINK)
    ]
    things = (
        (put(_lollipop(PINK), size=1.2), 80),
        (put(_lollipop(LEMON), size=0.75), 190),
        (cane, 800),
        (put(_lollipop(LILAC), size=1.3), 1130),
        (put(_cupcake(), 0, -66, 1.9), 1400),
        (put(_lollipop(MINT), size=0.9), 1620),
    )
    return (
        "".join(wrapped(put(art, 0, 594), x) for art, x in things)
        + scatter(drops, 9, (592, 596), (0.6, 1), 5)
        + hills(590, 4, 7, "#ffc2dc")
    )


@strip(596, 724)
def _cake() -> Art:
    drips = (
        "M-10,606H1810V668H1800"
        + "c-4,26 -32,26 -36,4c-4,-12 -16,-12 -20,0c-4,12 -30,12 -34,-4" * (PERIOD // 90)
        + "H-10Z"
    )
    sponge = (
        slab((-10, 650, PERIOD + 20, 80), 0, "#f5c983") + hills(706, 2, 20, "#ff9fb8") + hills(716, 2, 20, "#f5c983")
    )
    return (
        sponge
        + put(shape(drips, "#e3ab62"), 0, 5)
        + shape(drips, "#fff8f0")
        + scatter(_SPRINKLES, 60, (616, 662), (0.8, 1.1), 6)
    )


@figure(around(36))
def _doughnut(tilt: float) -> Art:
    ring = "M-20,0a20,20 0 1 0 40,0a20,20 0 1 0 -40,0"
    sprinkles = "".join(put(_SPRINKLES[n % 4 + 1], *polar(20, 51 * n), 0.6) for n in range(7))
    return put(line(ring, "#f0bd7c", 24) + line(ring, "#ffa8cf", 17) + sprinkles, turn=tilt)


@figure(around(44))
def _small_cupcake() -> Art:
    return put(_cupcake(), 0, 4)


@figure(around(44))
def _sweet() -> Art:
    twist = shape("M18,0L38,-15Q33,0 38,15Z", LILAC, "#5f3dc4")
    stripes = line("M-10,-14q-6,14 0,28M8,-15q-6,15 0,30", WHITE, 5)
    return put(twist + put(twist, wide=-1) + oval(0, 0, 24, 19, "#9775fa", "#5f3dc4") + stripes, turn=-24)


@figure(around(44))
def _cone() -> Art:
    wafer = shape("M-19,0L0,40L19,0Z", "#f5c983", "#9c6b2f") + line("M-10,8L5,24M10,8L-5,24", "#d9a253", 2.5)
    scoop = puff([(0, -14, 20), (-15, -2, 8), (0, 0, 8), (15, -2, 8)], MINT, "#1f8a70")
    return put(wafer + scoop + circle(0, -34, 6, CHERRY), turn=12)


@figure(around(44))
def _biscuit() -> Art:
    chips = puff([(-14, -12, 5), (8, -18, 4), (17, 2, 5.5), (-2, 2, 4), (-16, 13, 4), (5, 20, 5)], "#7a4a34")
    return circle(0, 0, 34, "#f0bd7c", "#9c6b2f") + chips


@figure(around(52))
def _emblem() -> Art:
    return put(_lollipop(MINT, 120), 4, 44, 0.4, 26) + put(_lollipop(PINK, 120), 0, 46, 0.5, -14)


SWEETS = World(
    sky=("#b9b0fb", "#ffc9e6", "#fff0d9"),
    lamp=scenery.sun("#fff0a0"),
    behind=(
        Strip(scenery.clouds("#fff0f8", "#ffd3ea"), 0.03, drift=7),
        Strip(_puddings(), 0.08),
        Life(lambda t: (_doughnut(snap(20 * wave(t / 6), 2)), -8 * t, 18 * wave(t / 4)), 3, (170, 330), 0.16),
        Strip(_meadow(), 0.24),
        Strip(_chocolate(), 0.42, drift=14, swell=2),
        Strip(_orchard(), 0.75),
        Strip(_cake(), 1),
    ),
    in_front=(),
    prizes=(_small_cupcake(), _sweet(), _cone(), _biscuit()),
    emblem=_emblem(),
)
