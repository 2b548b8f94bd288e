"""Draws a neck's glass and scale, with the two levels that a reading without a sign may mean."""

import math

from PIL import Image, ImageDraw

from provercal_firmware.screens import ScalePicture
from provercal_firmware.screens.fonts import BLACK, MARGIN, WHITE, Font
from provercal_hal.ports import DISPLAY_WIDTH

WIDTH = 116
_LEFT = DISPLAY_WIDTH - MARGIN - WIDTH
_GLASS_LEFT, _GLASS_RIGHT = _LEFT + 42, _LEFT + 66
_BADGE = 26  # the side of an option's number
_FEWEST_PIXELS = 6  # between two ticks
_LABEL = Font(22, "Bold")


def draw(image: Image.Image, picture: ScalePicture) -> None:
    pen, zero = ImageDraw.Draw(image), image.height // 2
    reach = zero - 6
    pixels = reach / max(math.ceil(picture.divisions * 1.25), 3)  # of a division
    every = next(step for step in _tick_steps() if step * pixels >= _FEWEST_PIXELS)
    for count in range(int(reach / pixels / every) + 1):
        length = 30 if count == 0 else 20 if count % 5 == 0 else 11
        for y in (zero - round(count * every * pixels), zero + round(count * every * pixels)):
            pen.line((_GLASS_RIGHT, y, _GLASS_RIGHT + length, y), BLACK, 4 if count == 0 else 2)
    _LABEL.draw(image, _GLASS_RIGHT + 35, zero + _LABEL.cap_height // 2, "0")
    pen.rectangle((_GLASS_LEFT, 3, _GLASS_RIGHT, image.height - 4), outline=BLACK, width=2)
    offset = round(picture.divisions * pixels)
    for number, way in (("1", -1), ("2", 1)):
        level, middle = zero + way * offset, zero + way * max(offset, _BADGE // 2 + 2)
        pen.line((_GLASS_LEFT, level, _GLASS_RIGHT, level), BLACK, 4)
        pen.line((_LEFT + _BADGE + 2, middle, _GLASS_LEFT, level), BLACK, 3)
        box = (_LEFT + 2, middle - _BADGE // 2, _LEFT + 2 + _BADGE, middle + _BADGE // 2)
        pen.rounded_rectangle(box, 4, BLACK)
        x = _LEFT + 3 + (_BADGE - _LABEL.width(number)) // 2
        _LABEL.draw(image, x, middle + _LABEL.cap_height // 2, number, WHITE)


def _tick_steps() -> list[int]:
    """Return the possible numbers of divisions from one tick to the next, smallest first."""
    return [step * 10**power for power in range(12) for step in (1, 2, 5)]
