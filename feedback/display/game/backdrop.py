"""Draws a world's sky and layers, for a distance travelled and a time."""

from collections.abc import Iterable

from feedback.display.game.art.vector import wave
from feedback.display.game.canvas import Canvas
from feedback.display.game.worlds import scenery
from feedback.display.game.worlds.scenery import PERIOD, Life, Strip, World

SUNSET = scenery.sky(("#4f4aa8", "#b56fc0", "#ff9d8a", "#ffd08a"))
SETTING_SUN = scenery.sun("#ffd27a")
EVENING_LIGHT = scenery.sky(("#5a3a9c00", "#ff8a6b30", "#5a348c59"))
EVENING = (SUNSET, SETTING_SUN, EVENING_LIGHT)
OFFSTAGE = 130  # things that move leave the screen by this much before they come round again
_GOLDEN = 0.618034  # its multiples spread evenly without falling into a pattern


def draw_sky(canvas: Canvas, world: World, evening: bool) -> None:
    sky = SUNSET if evening else scenery.sky(world.sky)
    if canvas.top < 0:
        canvas.surface.fill(sky.arguments[0][0], canvas.area)  # type: ignore[index]
    canvas.tile(sky)
    canvas.put(SETTING_SUN if evening else world.lamp, canvas.width * 0.76, 290 if evening else 190)


def draw_layers(canvas: Canvas, layers: Iterable[Strip | Life], distance: float, time_s: float) -> None:
    for layer in layers:
        if isinstance(layer, Strip):
            canvas.tile(layer.figure, distance * layer.depth + time_s * layer.drift, layer.swell * wave(time_s / 4))
        else:
            _draw_life(canvas, layer, distance, time_s)


def _draw_life(canvas: Canvas, life: Life, distance: float, time_s: float) -> None:
    lap = max(PERIOD, canvas.width + 2 * OFFSTAGE)
    for n in range(life.count):
        spread = (n + 1) * _GOLDEN % 1
        figure, across, down = life.act(time_s + 53 * (n * n * _GOLDEN % 1))
        x = ((n + spread) / life.count * lap + across - distance * life.depth) % lap - OFFSTAGE
        if x < canvas.width + OFFSTAGE:
            canvas.put(figure, x, life.heights[0] + spread * (life.heights[1] - life.heights[0]) + down, life.size)
