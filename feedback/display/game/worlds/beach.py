"""A sunny shore, with boats and dolphins."""

from feedback.display.game.art.vector import (
    INK,
    WHITE,
    Art,
    around,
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
    star,
    wave,
)
from feedback.display.game.worlds import scenery
from feedback.display.game.worlds.scenery import Life, Strip, World, hills, scatter, strip, wrapped

CORAL = "#ff7f6b"


def _lighthouse() -> Art:
    return (
        shape("M-22,0L-14,-104H14L22,0Z", WHITE)
        + shape("M-20.5,-20L-19,-42H19L20.5,-20ZM-17.2,-62L-15.5,-84H15.5L17.2,-62Z", CORAL)
        + slab((-11, -124, 22, 20), 3, "#ffe680")
        + slab((-20, -108, 40, 7), 3, "#5b7aa3")
        + shape("M-17,-123L0,-141L17,-123Z", CORAL, CORAL)
        + slab((-5, -15, 10, 15), 4, "#5b7aa3")
    )


@strip(220, 490)
def _sea() -> Art:
    isle = shape(
        "M-170,0C-120,-20 -100,-70 -30,-66C30,-64 40,-30 90,-30C130,-28 150,-8 180,0Z",
        fade(-70, 0, "#8fd6bd", "#b5e6dd"),
    )
    rock = shape("M-130,0C-100,-20 -80,-52 -20,-52C60,-54 90,-20 130,0Z", "#d9b99b")
    rock += shape("M-84,-32C-60,-60 40,-64 80,-30Q50,-22 30,-32Q0,-20 -24,-32Q-56,-22 -84,-32Z", "#7fd08a")
    palms = (
        oval(0, 0, 70, 13, "#ffe9b3") + put(scenery.palm(), 0, -8, 0.24) + put(scenery.palm(), -18, -8, 0.18, wide=-1)
    )
    land = (
        (isle, 240),
        (put(_lighthouse(), 0, -48) + rock, 1010),
        (put(isle, size=0.6, wide=-1.3), 1330),
        (palms, 1650),
    )
    water = slab((-5, 416, scenery.PERIOD + 10, 90), 0, fade(416, 490, "#3db4ea", "#49cdea"))
    return (
        "".join(wrapped(put(art, 0, 418), x) for art, x in land)
        + water
        + scatter([scenery.ripple()], 26, (424, 466), (0.4, 0.8), 1)
    )


@strip(466, 560)
def _waves() -> Art:
    water = scenery.scallops(470, 90, 6, "#c5f5fa") + scenery.scallops(475, 90, 6, fade(475, 550, "#45cfe6", "#7ae6e0"))
    return water + scatter([scenery.ripple()], 14, (494, 516), (0.6, 1), 2)


@strip(512, 590)
def _surf() -> Art:
    return (
        hills(524, 5, 10, "#a5f0e8")
        + hills(540, 6, 8, WHITE, 0.2)
        + scatter([circle(0, 0, 4, WHITE)], 50, (522, 534), (0.5, 1.1), 3)
    )


def _parasol(colour: str) -> Art:
    top = shape("M-84,0C-70,-70 70,-70 84,0Q62,-12 42,0Q20,-12 0,0Q-20,-12 -42,0Q-62,-12 -84,0Z", colour)
    top += shape("M0,-52Q-34,-40 -42,0Q-20,-12 0,0ZM0,-52Q66,-50 84,0Q62,-12 42,0Q34,-40 0,-52Z", WHITE)
    towel = shape("M-70,6L-50,-8H60L44,6Z", "#74c0fc") + line("M-40,4l14,-10M-4,4l14,-10M28,4l14,-10", WHITE, 5)
    return towel + put(line("M0,0V-188", "#a9744a", 5) + put(top, 0, -132), turn=-9)


def _castle() -> Art:
    tower = "M-16,0L-14,-52V-62H-7V-55H-3V-62H3V-55H7V-62H14V-52L16,0Z"
    return (
        line("M0,-84V-116", "#a9744a")
        + shape("M1,-116L24,-108L1,-100Z", CORAL)
        + put(shape(tower, "#e8b96e"), size=1.4)
        + slab((-40, -36, 80, 36), 2, "#f0c77e")
        + "".join(put(shape(tower, "#e3b064"), x, size=0.9) for x in (-42, 42))
        + shape("M-10,0V-14a10,10 0 0 1 20,0V0Z", "#b9853f")
    )


@strip(220, 620)
def _sand() -> Art:
    ball = (
        circle(0, -18, 19, WHITE)
        + shape("M0,-37A19,19 0 0 0 -16,-8Q-10,-26 0,-37Z", CORAL)
        + shape("M0,-37A19,19 0 0 1 17,-9Q10,-26 0,-37Z", "#4dabf7")
    )
    ball += shape("M0,-37Q-7,-18 -6,0Q0,2 6,0Q7,-18 0,-37Z", "#ffd43b")
    board = put(scenery.leaf(130, "#ff9fc6", WHITE, 0.19), 0, 8, turn=8)
    things = (
        (scenery.palm(), 70),
        (put(scenery.palm(), size=0.75, wide=-1), 10),
        (_castle(), 790),
        (ball, 900),
        (_parasol(CORAL), 1120),
        (board, 1400),
        (put(scenery.palm(), size=0.92, wide=-1), 1490),
        (_parasol("#9775fa"), 330),
    )
    return (
        hills(556, 5, 6, "#eed39a", 0.4)
        + hills(568, 5, 5, "#ffe9b3")
        + "".join(wrapped(put(art, 0, 592), x) for art, x in things)
    )


def _shell() -> Art:
    outline = "M-10,28L-34,2C-42,-12 -30,-24 -22,-20C-20,-34 -6,-36 0,-29C6,-36 20,-34 22,-20C30,-24 42,-12 34,2L10,28Z"
    ribs = line("M-5,22L-21,-16M0,22V-24M5,22L21,-16", "#f06fa0")
    return (
        slab((-16, 22, 32, 11), 5, "#ff9fc6", "#b03a66")
        + shape(outline, fade(-30, 28, "#ffd6e7", "#ff9fc6"), "#b03a66")
        + ribs
    )


@strip(596, 724)
def _dunes() -> Art:
    starfish = put(star(15, "#ff9a6b", "#ff9a6b") + circle(0, 0, 2.5, "#ffe0c2"), turn=14, wide=1.2)
    return (
        hills(606, 4, 7, fade(600, 720, "#ffe2a0", "#f9cf86"))
        + scatter(
            [line("M-24,0q12,-6 24,0t24,0", "#efc276"), circle(0, 0, 2.5, "#e3b064")], 44, (618, 712), (0.7, 1.1), 4
        )
        + scatter(
            [starfish, put(_shell(), size=0.36, turn=-20), put(scenery.pebble("#d5c3b4"), size=0.6)],
            9,
            (668, 704),
            seed=5,
        )
    )


@strip(630, 724)
def _grass() -> Art:
    return scatter(
        [scenery.fan(90, ["#7fb86a", "#a3cf72"], width=0.07) + put(scenery.pebble("#c4ab98"), 40, 0, 1.7)],
        3,
        (728, 734),
        (0.85, 1.05),
        6,
    )


@figure((-48, -96, 96, 108))
def _boat(rock: float) -> Art:
    sails = shape("M3,-88Q40,-52 38,-16H3Z", WHITE) + shape("M-3,-74Q-22,-46 -34,-16H-3Z", "#ffd43b")
    return put(
        sails + line("M0,-90V-8", "#8c5c39") + shape("M-42,-10H44Q34,8 22,8H-26Q-38,4 -42,-10Z", CORAL), turn=rock
    )


@figure(around(66))
def _dolphin(tilt: float) -> Art:
    body = "M-44,6C-26,-22 24,-30 44,-4L58,2Q56,10 42,9C16,20 -16,8 -44,12L-58,24L-54,9L-62,-4Z"
    fins = shape("M-8,-16Q-12,-30 -20,-34Q4,-34 12,-18ZM10,10Q4,24 -6,26L-2,8Z", "#5079c9")
    return put(fins + shape(body, fade(-8, 16, "#6c97e8", "#e3eeff")) + circle(34, -3, 2.6, INK), turn=tilt)


@figure((-42, -52, 84, 58))
def _crab(step: float) -> Art:
    def side(lift: float) -> Art:
        legs = line(f"M14,-10l14,{2 + lift:.1f}l3,7M10,-7l10,{3 - lift:.1f}l1,5M16,-18l11,-8", "#e8553f", 3.5)
        claw = put(shape("M0,0L-5,-11A10,10 0 1 0 6,-9Z", CORAL), 29, -30 + lift)
        return legs + claw + line("M7,-24v-8", "#e8553f") + circle(7, -35, 5.5, WHITE) + circle(7, -35, 2.6, INK)

    return (
        side(2 * wave(step))
        + put(side(-2 * wave(step)), wide=-1)
        + oval(0, -16, 21, 13, CORAL)
        + line("M-6,-16q6,6 12,0", INK, 2)
    )


@figure(around(44))
def _pearl() -> Art:
    return _shell() + circle(0, 12, 10, WHITE, "#c9a0c8") + puff([(-3, 9, 2.5)], "#e3f2ff")


@figure(around(44))
def _starfish() -> Art:
    smile = puff([(-7, -2, 2.8), (7, -2, 2.8)], INK) + line("M-4,5q4,5 8,0", INK, 2.2)
    spots = puff([(*polar(21, 72 * n - 90), 2.6) for n in range(5)], "#ffe0c2")
    return put(star(38, "#ff9a6b", "#b9441f", waist=0.46) + spots + smile, 0, 2, turn=10)


@figure(around(44))
def _lolly() -> Art:
    ice = shape("M-19,16V-18C-19,-44 19,-44 19,-18V16Z", fade(-34, 16, "#ff7f9f", "#ffb35c", "#ffe066"), "#b03a66")
    return put(slab((-5, 12, 10, 27), 5, "#f0c77e", "#8c5c39") + ice + line("M-9,-22v22", WHITE, 4, 0.7), turn=16)


@figure(around(44))
def _ring() -> Art:
    ring = "M-25,0a25,25 0 1 0 50,0a25,25 0 1 0 -50,0"
    bands = "".join(put(shape("M15,-4L34,-9Q36,0 34,9L15,4Z", CORAL), turn=45 + 90 * n) for n in range(4))
    return line(ring, "#a8404f", 26) + line(ring, WHITE, 20) + bands


@figure(around(52))
def _emblem() -> Art:
    return oval(0, 34, 42, 10, "#ffdf94") + put(_parasol(CORAL), 8, 34, 0.42)


BEACH = World(
    sky=("#58bdf7", "#a5e3fb", "#fff3d6", "#ffe8c7"),
    lamp=scenery.sun("#ffdb5c"),
    behind=(
        Strip(scenery.clouds(WHITE, "#ffeede"), 0.03, drift=9),
        scenery.birds(WHITE),
        Strip(_sea(), 0.08),
        Life(lambda t: (_boat(snap(4 * wave(t / 3), 0.5)), 9 * t, 0), 2, (440, 452), 0.14, 0.8),
        Life(scenery.jumping(_dolphin, 130, 7), 2, (528, 528), 0.26),
        Strip(_waves(), 0.26, drift=12, swell=3),
        Strip(_surf(), 0.45, drift=-10, swell=6),
        Strip(_sand(), 0.75),
        Strip(_dunes(), 1),
    ),
    in_front=(
        Life(lambda t: (_crab(snap(2 * t % 1, 0.125)), 50 * wave(t / 7), 0), 2, (684, 706), 1),
        Strip(_grass(), 1.35),
    ),
    prizes=(_pearl(), _starfish(), _lolly(), _ring()),
    emblem=_emblem(),
)
