"""The things of the story and of its celebrations."""

from feedback.display.game.art.crocodile import sneaker
from feedback.display.game.art.hats import GOLD, GOLD_EDGE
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
    polar,
    puff,
    put,
    shape,
    slab,
    star,
    through,
    wave,
)

FESTIVE = ("#ff8fa3", "#ffb35c", "#ffe066", "#7fe08f", "#66c7fa", "#b197fc")
CREAM, WICKER, WICKER_EDGE = "#fff8e6", "#dda15e", "#7a4a24"


@figure((-130, -18, 260, 36))
def shadow() -> Art:
    return oval(0, 0, 120, 14, INK, opacity=0.15)


@figure(around(84))
def bubble() -> Art:
    skin = circle(0, 0, 56, WHITE, opacity=0.55) + line("M-56,0a56,56 0 1 0 112,0a56,56 0 1 0 -112,0", WHITE, 3.5)
    return glow(0, 0, 84, "#fff9c4", 0.9) + skin + line("M-42,-22q8,-16 24,-22", WHITE, 6)


@figure(around(22))
def sparkle(colour: str) -> Art:
    return star(18, colour, blend(colour, WHITE, 0.6))


@figure(around(26))
def pip(lit: bool) -> Art:
    return star(21, fade(-20, 18, "#fff09e", "#ffc21f"), GOLD_EDGE) if lit else star(17, "#e6dcc3", "#e6dcc3")


@figure(around(26))
def butterfly(colour: str, spread: float) -> Art:
    wing = shape("M0,0C4,-26 28,-24 22,-6Q18,0 10,1C24,6 14,24 0,4Z", colour, blend(colour, INK, 0.5), 2) + circle(
        14, -11, 3.5, WHITE
    )
    return put(put(wing, wide=spread) + put(wing, wide=-spread) + line("M0,-7V9", INK, 4), turn=24)


@figure((-36, -46, 72, 150))
def party_balloon(colour: str) -> Art:
    body = shape("M0,36C-44,16 -38,-42 0,-42C38,-42 44,16 0,36L6,44H-6Z", colour)
    return line("M0,42q-10,16 0,30t0,28", WHITE, 2) + body + line("M-19,-14q3,-14 14,-17", WHITE, 5, 0.7)


@figure((-480, -480, 960, 480))
def rainbow() -> Art:
    def band(radius: int, colour: str) -> Art:
        outer, inner = radius + 11.5, radius - 11.5
        ring = f"M{-outer},0a{outer},{outer} 0 0 1 {2 * outer},0h-23a{inner},{inner} 0 0 0 {-2 * inner},0Z"
        return shape(ring, fade(-330, -20, colour + "e6", colour + "00"))

    return "".join(band(464 - 22 * n, colour) for n, colour in enumerate(FESTIVE))


@figure((-470, -150, 640, 270))
def sky_whale() -> Art:
    """It tows a string of flags."""
    body = (
        "M150,10C150,-70 40,-92 -30,-56C-70,-34 -96,-14 -124,-44C-116,-66 -124,-84 -140,-92Q-150,-74 -146,-60"
        "Q-166,-70 -186,-60C-180,-42 -164,-32 -148,-32C-136,40 -60,84 30,84C110,84 150,60 150,10Z"
    )
    flags = "".join(
        put(shape("M-17,0L0,38L17,0Z", colour, WHITE, 2), -190 - 46 * n, -22 + 22 * wave(n / 11), turn=-9 + 4 * n)
        for n, colour in enumerate(FESTIVE)
    )
    return (
        line(through((-144 - 4.6 * n, -22 + 22 * wave((n - 10) / 110)) for n in range(67)), WHITE)
        + flags
        + line("M62,-76q-2,-40 -26,-42M66,-76q4,-50 30,-48", "#d0f4ff", 8)
        + shape(body, fade(-80, 60, "#8fb8ff", "#6c8ff0"), "#34479c", 4)
        + shape("M144,36C130,74 80,82 30,82C-20,82 -60,68 -90,46C-20,62 70,60 144,36Z", "#eaf2ff")
        + shape("M10,36Q-4,92 -44,92Q-46,60 -26,34", "#7aa0f7", "#34479c", 4)
        + circle(88, -2, 9, INK)
        + circle(91, -5, 3.2, WHITE)
        + oval(72, 22, 13, 8, "#ffa8c5")
        + line("M102,22q16,14 34,0", "#34479c", 4)
        + "".join(put(star(size, "#fff3bf"), x, y) for x, y, size in ((10, -36, 10), (-24, -14, 7), (40, -46, 6)))
    )


@figure((-170, -490, 340, 450))
def airship() -> Art:
    """A hot-air balloon's envelope and ropes, over a basket whose floor is the origin."""

    def gore(half: float, colour: str) -> Art:
        return shape(
            f"M{-half * 0.3},-232C{-half * 0.5},-270 {-half},-296 {-half},-368"
            f"C{-half},-436 {-half * 0.55},-484 0,-484C{half * 0.55},-484 {half},-436 {half},-368"
            f"C{half},-296 {half * 0.5},-270 {half * 0.3},-232Z",
            colour,
            "#a8404f",
            3,
        )

    flags = "".join(
        put(shape("M-12,0L0,24L12,0Z", FESTIVE[(n + 5) % 3 + 3], WHITE, 2), 36 * n, -330 - 1.5 * n * n, turn=-4 * n)
        for n in range(-4, 5)
    )
    return (
        line("M-84,-70L-46,-226M84,-70L46,-226", WICKER_EDGE, 3)
        + gore(160, "#ff8577")
        + gore(120, CREAM)
        + gore(74, "#ffc94d")
        + gore(26, CREAM)
        + line("M-158,-357Q0,-303 158,-357", WHITE)
        + flags
        + slab((-54, -238, 108, 16), 7, WICKER, WICKER_EDGE)
    )


@figure((-110, -88, 220, 96))
def basket() -> Art:
    weave = "".join(f"M{x + 12 * (row % 2)},{-50 + 15 * row}h12" for row in range(3) for x in range(-72, 60, 26))
    bags = "".join(
        line(f"M{x},-66v20", WICKER_EDGE, 2.5) + oval(x, -34, 11, 14, "#fff0c9", WICKER_EDGE) for x in (-92, 92)
    )
    return (
        shape("M-88,-68L-80,-12Q-78,2 -62,2H62Q78,2 80,-12L88,-68Z", WICKER, WICKER_EDGE)
        + line(weave, "#bd7f3e", 5)
        + slab((-96, -80, 192, 19), 9, "#f0bf80", WICKER_EDGE)
        + bags
    )


@figure((-210, -290, 420, 310))
def tent() -> Art:
    return (
        oval(0, 0, 196, 14, INK, opacity=0.13)
        + line("M-18,-256L14,-196M18,-256L-14,-196", WICKER_EDGE, 7)
        + line("M18,-256V-284", WICKER_EDGE)
        + shape("M19,-284l34,10l-34,11Z", "#ff8fa3")
        + shape("M0,-226Q70,-90 176,0H-176Q-70,-90 0,-226Z", CREAM, "#b5654a", 4)
        + shape("M-126,-48L-100,-78H100L126,-48ZM-58,-132L-42,-156H42L58,-132Z", "#ff8577")
        + shape("M0,-150Q20,-60 66,-2H-66Q-20,-60 0,-150Z", "#7a4a5c")
        + shape(
            "M0,-150Q20,-60 66,-2L84,-44Q36,-80 0,-150ZM0,-150Q-20,-60 -66,-2L-84,-44Q-36,-80 0,-150Z",
            "#ffd98a",
            "#b5654a",
        )
    )


@figure((-310, -66, 620, 106))
def picnic() -> Art:
    checks = "".join(f"M{x},-14L{x * 1.13:.0f},30" for x in range(-220, 221, 55)) + "M-268,-1H268M-286,17H286"
    hamper = (
        line("M-24,-26C-24,-64 24,-64 24,-26", WICKER_EDGE, 5)
        + puff([(-12, -30, 12)], "#ff6b6b", "#a52f3f")
        + puff([(11, -31, 11)], "#ffd43b", GOLD_EDGE)
    )
    hamper += shape("M-36,-26H36L28,10H-28Z", WICKER, WICKER_EDGE) + line("M-26,-14H26M-24,-2H24", "#bd7f3e", 4)
    return shape("M-258,-16H258L300,32H-300Z", WHITE, WHITE, 8) + line(checks, "#74c0fc", 9, 0.55) + put(hamper, 226, 4)


@figure(around(18))
def snore() -> Art:
    return line("M-9,-9H9L-9,9H9", "#4c5aa8", 10) + line("M-9,-9H9L-9,9H9", WHITE, 5)


@figure((-110, -78, 206, 186))
def thought() -> Art:
    balls = [
        (-46, -20, 42),
        (4, -30, 44),
        (48, -12, 42),
        (36, 24, 38),
        (-8, 28, 40),
        (-50, 18, 34),
        (-78, 72, 12),
        (-98, 96, 7),
    ]
    return puff(balls, WHITE, "#8f9cc4")


@figure((-76, -56, 152, 112))
def stepping(cycle: float) -> Art:
    """Footprints that light up in turn: the sign for "walk"."""

    def footprint(colour: str) -> Art:
        sole = shape("M-20,0C-20,-9 -10,-7 -4,-7C4,-13 14,-11 14,-1C14,9 4,8 -2,4C-8,8 -20,9 -20,0Z", colour)
        return sole + puff([(20, 4, 4.6), (20.5, -4, 3.2), (17.5, -10, 2.7), (12.5, -13.5, 2.3)], colour)

    left, right, next_left, next_right = (footprint(blend("#3b55d0", "#aab8f2", (cycle - n / 4) % 1)) for n in range(4))
    lefts = put(left, -46, -15, 0.9) + put(next_left, 14, -15, 0.9)
    rights = put(right, -16, 15, 0.9, 180, -1) + put(next_right, 44, 15, 0.9, 180, -1)
    return put(lefts + rights, turn=-18)


@figure(around(104))
def heel_first(cycle: float) -> Art:
    """The sign for a good step: a shoe swings in, lands on its heel and rolls flat. No green: that is a reward."""
    coming, rolled = max(1 - cycle / 0.25, 0) ** 2, min(max((cycle - 0.6) / 0.2, 0), 1)
    tilt = -30 * (1 - rolled**2)
    ankle_x, ankle_y = polar(30, tilt - 55)
    shin = f"M{ankle_x:.1f},{ankle_y:.1f}l{-12 + 16 * rolled:.1f},-32"
    leg = line(shin, "#96603c", 26) + line(shin, "#e8b08a", 22) + put(put(sneaker(), 20, -22), turn=tilt)
    spot = circle(-38, 48, 25, "#ff922b", opacity=0.35) + circle(-38, 48, 14, "#ff922b")
    floor = line("M-62,52H64", "#b9a77c", 7)
    sign = circle(0, 4, 98, INK, opacity=0.16) + circle(0, 0, 98, "#ffd98a") + circle(0, 0, 91, WHITE)
    return sign + floor + spot + put(leg, -38 - 4 * coming, 48 - 18 * coming, 1.35)


@figure(around(60))
def puzzled() -> Art:
    """The sign for a sensor that cannot be heard."""
    return (
        put(sneaker(), -26, 12, 1.1)
        + line("M22,-28c0,-20 28,-20 28,-2c0,10 -14,10 -14,22", "#e8890c", 7)
        + circle(36, 6, 4.5, "#e8890c")
    )


@figure(around(40))
def pause_sign() -> Art:
    return line("M-15,-22V22M15,-22V22", "#5a6488", 17)


@figure(around(56))
def egg(cracks: int, tilt: float = 0) -> Art:
    outline = "M0,-44C22,-44 35,-10 35,10C35,32 20,44 0,44C-20,44 -35,32 -35,10C-35,-10 -22,-44 0,-44Z"
    spots = "".join(
        circle(x, y, r, colour)
        for x, y, r, colour in (
            (-13, -16, 7, "#7fe0c8"),
            (14, -4, 8, "#ffa8c5"),
            (-14, 20, 9, "#b9a5fc"),
            (13, 27, 6, "#ffd45c"),
            (6, -29, 4, "#8fd3fc"),
        )
    )
    zigzag = [(-34, 2), (-22, -6), (-12, 5), (0, -7), (11, 6), (22, -5), (34, 3)][: 2 * cracks + 1]
    crack = line(through(zigzag), "#7a5a3a") if cracks else ""
    return put(shape(outline, fade(-44, 44, WHITE, "#ffedc4"), "#9c7440") + spots + crack, turn=tilt)


@figure(around(150))
def rosette() -> Art:
    """What a new treasure is shown on."""
    rays = "".join(
        shape(through([(0, 0), polar(108, 30 * n), polar(108, 30 * n + 15)]) + "Z", "#ffeaa0") for n in range(12)
    )
    return (
        puff([(*polar(112, 20 * n), 24) for n in range(18)], GOLD, GOLD_EDGE)
        + circle(0, 0, 112, "#fffbe8", GOLD_EDGE)
        + rays
    )


@figure(around(52))
def medal() -> Art:
    ribbon = shape("M-24,-46H-4L8,-10H-10Z", "#66c7fa", "#1f6f9c") + shape("M24,-46H4L-8,-10H10Z", "#ff8fa3", "#b03a66")
    return ribbon + circle(0, 14, 31, GOLD, GOLD_EDGE) + put(star(19, "#fff6cc", "#e6a817"), 0, 14)


@figure(around(52))
def cup() -> Art:
    """The sign for the longest streak."""
    handles = "M-26,-30C-52,-34 -46,2 -18,2M26,-30C52,-34 46,2 18,2"
    stand = slab((-6, 8, 12, 24), 2, GOLD, GOLD_EDGE) + slab((-22, 29, 44, 13), 5, "#a9713d", WICKER_EDGE)
    bowl = shape("M-30,-41H30C30,-4 20,14 0,14C-20,14 -30,-4 -30,-41Z", GOLD, GOLD_EDGE)
    return (
        line(handles, GOLD_EDGE, 9)
        + line(handles, GOLD, 4)
        + stand
        + bowl
        + put(star(15, "#fff6cc", "#e6a817"), 0, -17)
    )


@figure(around(56))
def disc(colour: str, rim: str) -> Art:
    return circle(0, 4, 51, INK, opacity=0.16) + circle(0, 0, 51, rim) + circle(0, 0, 45, colour)


@figure(around(60))
def plate() -> Art:
    return circle(0, 0, 58, "#e6dcc3") + circle(0, 0, 53, WHITE)


@figure(around(52))
def hut() -> Art:
    walls = slab((-28, -8, 56, 46), 4, "#ffd98a", WICKER_EDGE) + shape("M-9,38V18a9,9 0 0 1 18,0V38Z", "#7a4a5c")
    return walls + shape("M-42,-2L0,-40L42,-2Z", "#ff8577", "#a8404f", 4)
