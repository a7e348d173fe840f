"""Snowy mountains under a pink morning sky."""

from feedback.display.game.art.friends import friend
from feedback.display.game.art.vector import (
    INK,
    WHITE,
    Art,
    around,
    blend,
    circle,
    fade,
    figure,
    glow,
    line,
    oval,
    puff,
    put,
    shape,
    slab,
    star,
    wave,
)
from feedback.display.game.worlds import scenery
from feedback.display.game.worlds.scenery import Life, Strip, World, hills, scatter, strip, wrapped

SHADOW = "#d3e0f7"


def _peak(rock: str) -> Art:
    return (
        shape("M-250,0L-14,-262Q0,-274 14,-262L250,0Z", fade(-200, 0, rock, "#e6dff7"))
        + shape("M6,-267L250,0H60L20,-90L44,-150Z", "#6a6fc0", opacity=0.16)
        + shape("M-98,-169L-14,-262Q0,-274 14,-262L98,-169L62,-182L40,-150L8,-184L-26,-154L-52,-186Z", WHITE)
        + shape("M6,-267L14,-262L98,-169L62,-182L40,-150L22,-200Z", SHADOW)
    )


@strip(170, 520)
def _mountains() -> Art:
    return scatter([_peak("#c0c3f2")], 6, (480, 500), (0.7, 0.95), 1) + scatter(
        [_peak("#9fabea")], 4, (515, 525), (0.95, 1.25), 2
    )


def _fir(green: str = "#2f9e8f") -> Art:
    tier = shape("M0,-84Q26,-34 62,-4Q0,16 -62,-4Q-26,-34 0,-84Z", green)
    tier += shape(
        "M0,-86Q16,-54 38,-29Q28,-18 16,-29Q2,-14 -12,-28Q-26,-17 -38,-29Q-16,-54 0,-86Z", blend(WHITE, green, 0.05)
    )
    return (
        slab((-9, -34, 18, 36), 3, blend("#8c5c39", green, 0.2))
        + put(tier, 0, -30)
        + put(tier, 0, -80, 0.8)
        + put(tier, 0, -124, 0.6)
    )


def _cabin() -> Art:
    return (
        puff([(34, -128, 8), (42, -146, 11), (56, -166, 14)], "#f3f0ff")
        + slab((22, -114, 18, 40), 2, "#b56a5a")
        + shape("M-54,0V-56L0,-100L54,-56V0Z", "#d98a63")
        + line("M-52,-16H52M-52,-32H52M-52,-48H52", "#c47550", 2.5)
        + line("M-66,-50L0,-104L66,-50", WHITE, 16)
        + glow(24, -32, 36, "#ffe680")
        + slab((12, -44, 24, 24), 4, "#ffe680", "#8c5c39")
        + shape("M-36,0V-30a13,13 0 0 1 26,0V0Z", "#7a4a34")
    )


@strip(310, 590)
def _slopes() -> Art:
    return (
        hills(478, 22, 3, fade(450, 540, "#f4f4ff", "#cfd9f7"), 0.1)
        + scatter([_fir("#93bfd9")], 22, (494, 520), (0.26, 0.42), 3)
        + wrapped(put(_cabin(), 0, 524, 0.85), 930)
        + wrapped(put(_cabin(), 0, 524, 0.6, wide=-1), 1500)
        + hills(528, 12, 4, fade(515, 590, WHITE, SHADOW), 0.6)
        + scatter(
            [oval(0, 0, 150, 13, "#a9defa") + line("M-70,2l30,-7M-30,4l36,-9M50,2l24,-6", WHITE)], 2, (556, 558), seed=4
        )
    )


def _snowman() -> Art:
    return (
        line("M-26,-66L-58,-88M-48,-81l-2,-14M26,-66L58,-84M48,-78l12,4", "#8c5c39", 4)
        + puff([(0, -30, 38), (0, -86, 28)], WHITE, "#b4c4ea")
        + line("M-22,-64Q0,-54 22,-64M14,-60l5,24", "#f06595", 9)
        + puff([(-9, -93, 3), (9, -93, 3), (0, -38, 3.5), (0, -22, 3.5)], INK)
        + shape("M-1,-89L24,-83L-1,-80Z", "#ff922b")
        + line("M-10,-76q8,6 15,1", INK, 2)
        + shape("M-28,-108H-17V-134H17V-108H28Z", "#5c5f94", "#5c5f94", 5)
    )


@strip(240, 620)
def _wood() -> Art:
    fence = line("M-70,-34H70M-70,-16H70", "#c49a78", 6) + line("M-54,0V-46M0,0V-46M54,0V-46", "#ad8160", 10)
    fence += "".join(oval(x, -50, 9, 5, WHITE) for x in (-54, 0, 54))
    firs = ((60, 1.75), (170, 1.15), (1130, 1.85), (1230, 1.2), (1580, 1.4))
    things = ((_snowman(), 830), (fence, 1400), (fence, 380), *((put(_fir(), size=size), x) for x, size in firs))
    return "".join(wrapped(put(art, 0, 592), x) for art, x in things) + hills(
        586, 6, 6, fade(580, 620, WHITE, "#e6eefc")
    )


@strip(596, 724)
def _track() -> Art:
    return (
        hills(607, 3, 9, fade(605, 670, "#c9dcfa", "#dce9fd"))
        + scatter([line("M-20,0H14M24,0h8", WHITE, 3.5, 0.8)], 24, (618, 654), (0.7, 1.2), 5)
        + hills(670, 6, 8, fade(665, 724, WHITE, "#e3ebfb"), 0.4)
        + scatter([oval(0, 0, 14, 3, SHADOW)], 22, (686, 714), (0.6, 1.3), 6)
    )


@strip(640, 724)
def _holly() -> Art:
    bush = scenery.fan(70, ["#23857c", "#2f9e8f"], "#7fd1c0") + puff(
        [(-8, -30, 7), (7, -34, 7), (1, -21, 7)], "#ff7b8a"
    )
    return scatter([bush], 4, (728, 736), (0.85, 1.1), 7)


@figure(around(8))
def _flake() -> Art:
    return glow(0, 0, 8, WHITE, 1) + circle(0, 0, 3.5, WHITE)


@figure(around(44))
def _snowflake() -> Art:
    arms = "".join(
        put(line("M0,0V-34M-10,-28L0,-19L10,-28", colour, width), turn=60 * n)
        for colour, width in (("#2b6cb8", 11), ("#c5f0ff", 5.5))
        for n in range(6)
    )
    return arms + circle(0, 0, 7, WHITE)


@figure(around(44))
def _mitten() -> Art:
    wool = shape("M-16,20C-30,-10 -22,-36 0,-36C14,-36 18,-22 18,-8C30,-20 42,-4 16,20Z", "#ff7b9c", "#a82a5e")
    return put(wool + line("M-15,-8l7,-7l7,7l7,-7l6,6", WHITE) + slab((-21, 16, 42, 17), 8, WHITE, "#7d93b8"), turn=-12)


@figure(around(44))
def _present() -> Art:
    loop = shape("M0,-16C8,-44 34,-32 16,-17Z", "#ffd43b", "#b9770e")
    box = slab((-27, -8, 54, 42), 4, "#38c9a9", "#0b6655") + slab((-32, -18, 64, 15), 4, "#63e6be", "#0b6655")
    return loop + put(loop, wide=-1) + box + slab((-6, -18, 12, 52), 1, "#ffd43b", "#b9770e")


@figure(around(44))
def _cocoa() -> Art:
    handle = "".join(
        line("M20,-2c22,-4 20,26 -2,22", colour, width) for colour, width in (("#b9441f", 12), ("#ffa14a", 6))
    )
    cream = puff([(-18, -15, 10), (-4, -22, 13), (11, -15, 10)], WHITE, "#a9744a")
    return (
        handle
        + cream
        + shape("M-30,-12H22V14C22,42 -30,42 -30,14Z", "#ffa14a", "#b9441f")
        + put(star(10, WHITE), -4, 11)
    )


@figure(around(52))
def _emblem() -> Art:
    return oval(0, 38, 40, 8, SHADOW) + put(_fir(), 24, 36, 0.4) + put(_snowman(), -10, 36, 0.56)


def _snowfall(count: int, speed: float, depth: float, size: float) -> Life:
    return Life(lambda t: (_flake(), 22 * wave(t / 5), speed * t % 760), count, (-20, -20), depth, size)


SNOW = World(
    sky=("#8aa9f2", "#c3c4f8", "#ffdcec", "#fff0e0"),
    lamp=scenery.sun("#fff3bf"),
    behind=(
        Strip(scenery.clouds("#fff5fa", "#e6dcfa"), 0.03, drift=6),
        Strip(_mountains(), 0.08),
        Strip(_slopes(), 0.28),
        Life(lambda t: (friend("penguin"), 22 * t, -4 * abs(wave(t))), 3, (556, 566), 0.28, 0.5),
        _snowfall(44, 34, 0.4, 0.8),
        Strip(_wood(), 0.75),
        Strip(_track(), 1),
    ),
    in_front=(Strip(_holly(), 1.35), _snowfall(18, 62, 1.1, 1.4)),
    prizes=(_snowflake(), _mitten(), _present(), _cocoa()),
    emblem=_emblem(),
)
