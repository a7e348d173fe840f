"""The crocodile's home: a jungle river."""

from feedback.display.game.art.hats import blossom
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
    puff,
    put,
    shape,
    slab,
    snap,
    star,
    wave,
)
from feedback.display.game.worlds import scenery
from feedback.display.game.worlds.scenery import Life, Strip, World, fan, hills, scatter, strip


@strip(190, 470)
def _mountains() -> Art:
    def peak(colour: str) -> Art:
        return shape(
            "M-170,0C-110,-40 -100,-210 -20,-220C50,-228 50,-120 90,-110C130,-104 140,-30 190,0Z",
            fade(-220, 30, colour, "#bfece6"),
        )

    falls = (
        peak("#58b5ae")
        + shape("M-38,-168Q-20,-176 -2,-168L6,0H-46Z", fade(-170, 0, "#f2fdff", "#bdeefc"))
        + line("M-28,-150v46M-13,-120v60M-31,-80v40", "#a5e1f5")
        + puff([(-52, -170, 15), (-66, -160, 11), (10, -172, 14), (24, -162, 10)], "#45a894")
    )
    far = scatter([peak("#8fcde0"), put(peak("#8fcde0"), wide=-1.2)], 6, (450, 470), (0.8, 1.1), 1)
    return far + scatter([falls, put(peak("#6cbfbd"), size=0.75, wide=-1.2)], 4, (470, 475), (0.95, 1.1), 2)


@strip(330, 500)
def _jungle() -> Art:
    def crown(colour: str, light: str) -> Art:
        return puff([(-48, -22, 38), (0, -46, 48), (50, -20, 40)], colour) + line(
            "M-26,-66q14,-16 34,-12M-66,-36q8,-10 20,-9", light, 6
        )

    far_palm = put(scenery.palm("#74c8a8", "#80d0b0", "#8cc7ab"), size=0.36).replace("#8a5a36", "#74c8a8")
    return (
        scatter([far_palm, put(far_palm, wide=-1)], 9, (462, 480), seed=4)
        + scatter([crown("#8fd9ac", "#a6e4b9")], 16, (466, 484), (0.7, 1.0), 5)
        + scatter([crown("#68c796", "#82d5a4")], 19, (490, 500), (0.5, 0.8), 6)
    )


@strip(478, 560)
def _far_water() -> Art:
    bank = hills(484, 3, 9, "#e9e2ae")
    return (
        bank
        + hills(491, 2, 7, fade(490, 560, "#a3e8f5", "#62cdee"))
        + scatter([scenery.ripple()], 14, (500, 526), (0.6, 1), 7)
    )


@strip(526, 610)
def _near_water() -> Art:
    pad = shape("M0,0L26,-5C14,-13 -32,-11 -32,0C-32,11 28,12 32,1Z", "#4dbf7a")
    lily = pad + put(fan(22, ["#ff9fc6", "#ffc2dc", "#fff0f6"], width=0.36), -4, -1)
    water = scenery.scallops(530, 60, 4, fade(530, 600, "#5cc8ee", "#3fb0e4"))
    return water + scatter([lily, scenery.ripple(), pad, scenery.ripple()], 16, (550, 572), (0.8, 1.1), 8)


def _tree() -> Art:
    trunk = "M-34,0C-14,-30 -14,-150 -22,-200L-74,-262L-60,-272L-4,-222L40,-280L54,-268L18,-200C12,-140 14,-30 38,0Z"
    return (
        line("M-92,-260q-8,50 2,92M84,-260q10,36 0,66", "#2f9e63", 4)
        + put(scenery.leaf(22, "#45b872"), -90, -172, turn=170)
        + put(scenery.leaf(22, "#45b872"), 85, -198, turn=200)
        + shape(trunk, "#a9744a")
        + line("M-4,-30q-4,-40 0,-70M4,-130q-3,-24 -1,-44", "#8c5c39", 4)
        + puff([(-104, -280, 46), (-44, -278, 44), (40, -282, 48), (106, -284, 44)], "#249663")
        + puff([(-92, -304, 46), (-34, -338, 60), (44, -334, 58), (100, -306, 42), (0, -300, 40)], "#3db872")
        + line("M-72,-354q16,-26 46,-26M26,-368q26,-10 48,10M-120,-314q6,-16 22,-20", "#74d687", 8)
        + "".join(
            put(blossom("#ffb3d1"), x, y, 0.9)
            for x, y in ((-70, -300), (-10, -330), (62, -310), (104, -296), (20, -284))
        )
    )


@strip(170, 620)
def _bank() -> Art:
    reeds = line("M0,0Q-2,-50 -8,-84M12,0Q14,-40 22,-66", "#3d9c5a", 4) + line(
        "M-6,-74L-10,-98M20,-60L26,-80", "#96613a", 10
    )
    reeds += fan(56, ["#3fae66", "#57c274"], width=0.09)
    cap = shape("M-26,-20C-24,-52 24,-52 26,-20Q0,-12 -26,-20Z", "#ff7f6b") + puff(
        [(-11, -30, 4.5), (6, -36, 4), (14, -25, 3)], WHITE
    )
    toadstool = slab((-7, -22, 14, 24), 6, "#fff3d9") + cap
    return (
        scenery.wrapped(put(_tree(), 0, 596, 1.02), 1090)
        + scenery.wrapped(put(scenery.palm(), 0, 600, 1.02), 90)
        + scenery.wrapped(put(scenery.palm(), 0, 600, 0.8, wide=-1), 1580)
        + scatter([reeds, fan(66, ["#2ea36a", "#4cc07a"], "#8be0a0")], 9, (592, 598), (0.8, 1.1), 9)
        + hills(588, 5, 5, "#7fd65f")
        + scatter([toadstool, scenery.pebble("#b7c3c9")], 6, (596, 602), (0.6, 0.9), 10)
    )


@strip(596, 724)
def _path() -> Art:
    tuft = fan(20, ["#56b84e"], width=0.13)
    return (
        hills(606, 3, 11, "#f7dfa0")
        + scatter([oval(0, 0, 14, 3.5, "#ebc983"), oval(0, 0, 6, 2.5, "#e0b972")], 34, (616, 652), (0.7, 1.3), 11)
        + hills(664, 4, 9, "#e6c27c", 0.3)
        + hills(670, 4, 9, fade(665, 720, "#72cf58", "#46b055"), 0.3)
        + scatter(
            [tuft, put(blossom(WHITE), size=0.7), tuft, put(blossom("#ffe066", "#ff922b"), size=0.7)],
            36,
            (684, 712),
            (0.8, 1.1),
            12,
        )
    )


@strip(630, 724)
def _leaves() -> Art:
    plant = fan(92, ["#1d8659", "#279d66"], "#4cc07a")
    return scatter([plant, plant + put(blossom("#ff8fb3"), 30, -48, 1.7)], 4, (730, 742), (0.8, 1.05), 13)


@figure(around(34))
def _fish(tilt: float) -> Art:
    body = (
        shape("M-14,0L-30,-12Q-25,0 -30,12Z", "#ff7a45")
        + oval(2, 0, 21, 13, "#ffa14a")
        + line("M-3,-10q-5,10 0,20", WHITE, 4)
    )
    return put(body + circle(13, -3, 2.6, INK), turn=tilt)


@figure((-100, -50, 142, 60))
def _ducks(rock: float) -> Art:
    def duck(colour: str) -> Art:
        body = shape("M-26,-20Q-10,-12 8,-18C28,-18 26,4 6,4H-10Q-26,2 -26,-20Z", colour) + circle(14, -28, 12, colour)
        return put(oval(28, -26, 8, 3.5, "#ff922b") + body + circle(18, -31, 2, INK), turn=rock)

    return duck(WHITE) + put(duck("#ffe066"), -48, 1, 0.55) + put(duck("#ffe066"), -82, 1, 0.55)


@figure(around(44))
def _melon() -> Art:
    slice_ = shape("M-38,-14A38,38 0 0 0 38,-14Z", "#37b24d", "#1c6b34") + shape(
        "M-32,-12.5A32,31 0 0 0 32,-12.5Z", "#e9fac8"
    )
    seeds = "".join(oval(x, y, 2, 3.2, INK) for x, y in ((-15, -4), (0, -3), (15, -4), (-7, 7), (8, 7)))
    return put(slice_ + shape("M-28,-12.5A28,27 0 0 0 28,-12.5Z", "#ff6b81") + seeds, turn=-18)


@figure(around(44))
def _banana() -> Art:
    peel = shape("M22,-34L31,-32C42,14 6,42 -36,22L-37,13C-6,18 20,4 22,-34Z", "#ffdd57", "#a8730f")
    return peel + line("M27,-16C24,14 0,26 -26,20", "#f2b92c") + line("M24,-35l6,1", "#7a4a24", 6)


@figure(around(44))
def _strawberry() -> Art:
    berry = shape("M0,-22C36,-36 40,10 0,38C-40,10 -36,-36 0,-22Z", "#ff6479", "#a52f3f")
    seeds = puff([(x, y, 2.2) for x, y in ((-16, -4), (0, -2), (16, -4), (-9, 11), (9, 11), (0, 24))], "#fff3bf")
    return berry + seeds + put(star(20, "#51cf66", "#1c6b34", waist=0.4), 0, -23, 0.8, 180, 1.4)


@figure(around(44))
def _pineapple() -> Art:
    scales = line("M-20,4L10,34M-10,-8L21,22M20,4L-10,34M10,-8L-21,22", "#e09a1f", 2.5)
    return put(fan(34, ["#249663", "#51cf66"], width=0.2), 0, -7) + oval(0, 13, 24, 27, "#ffc93c", "#a8730f") + scales


@figure(around(52))
def _emblem() -> Art:
    return oval(0, 36, 42, 10, "#5cc8ee") + oval(0, 34, 24, 6, "#7fd65f") + put(_tree(), 0, 35, 0.2, wide=1.35)


RIVER = World(
    sky=("#6cc9fb", "#a9e4fd", "#eefcf3"),
    lamp=scenery.sun(),
    behind=(
        Strip(scenery.clouds(), 0.03, drift=7),
        scenery.birds(WHITE),
        Strip(_mountains(), 0.08),
        Strip(_jungle(), 0.2),
        Strip(_far_water(), 0.3, drift=6),
        Life(lambda t: (_ducks(snap(4 * wave(t / 2), 1)), 16 * t, 0), 1, (518, 518), 0.3, 0.85),
        Life(scenery.jumping(_fish, 84, 6), 2, (562, 562), 0.42),
        Strip(_near_water(), 0.42, drift=14, swell=2),
        Strip(_bank(), 0.75),
        Strip(_path(), 1),
    ),
    in_front=(Strip(_leaves(), 1.35),),
    prizes=(_melon(), _banana(), _strawberry(), _pineapple()),
    emblem=_emblem(),
)
