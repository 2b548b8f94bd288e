"""Draws the body of a screen, between its two bars, in the largest font at which it fits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

from PIL import Image, ImageDraw

from provercal_firmware.screens import Meter, Screen, scale_picture
from provercal_firmware.screens.bars import FOOTER_HEIGHT, HEADER_HEIGHT
from provercal_firmware.screens.fonts import BLACK, MARGIN, WHITE, WIDTH, Font
from provercal_hal.ports import DISPLAY_HEIGHT, DISPLAY_WIDTH

_STRIP_HEIGHT = DISPLAY_HEIGHT - HEADER_HEIGHT - FOOTER_HEIGHT
_GAP_ABOVE, _GAP_BELOW = 3, 2
_HEIGHT = _STRIP_HEIGHT - _GAP_ABOVE - _GAP_BELOW
_SIZES = ((34, 26), (32, 24), (30, 23), (28, 22), (26, 21), (24, 20))  # title, text
_SMALLEST_FIGURE, _LARGEST_FIGURE = 40, 170


@dataclass(frozen=True)
class _Band:
    """A strip of the body: its height, whether its text is whole, and how to draw it at a y."""

    height: int
    whole: bool
    draw: Callable[[Image.Image, int], None]


@lru_cache(maxsize=32)
def pixels(screen: Screen) -> bytes:
    """Return the body's pixels."""
    image, y = Image.new("1", (DISPLAY_WIDTH, _STRIP_HEIGHT), WHITE), _GAP_ABOVE
    for band in _layout(screen):
        band.draw(image, y)
        y += band.height
    if screen.scale:
        scale_picture.draw(image, screen.scale)
    return image.tobytes()


def fits(screen: Screen) -> bool:
    """Whether every word of the body is shown."""
    return _fit(_layout(screen))


def _layout(screen: Screen) -> list[_Band]:
    for title, text in _SIZES:
        bands = _bands(screen, Font(title, "Bold"), Font(text))
        if _fit(bands):
            break
    return bands


def _fit(bands: list[_Band]) -> bool:
    return all(band.whole for band in bands) and _height(bands) <= _HEIGHT


def _height(bands: list[_Band]) -> int:
    return sum(band.height for band in bands)


def _bands(screen: Screen, title: Font, text: Font) -> list[_Band]:
    width = WIDTH - scale_picture.WIDTH if screen.scale else WIDTH
    most = 1 if screen.big or screen.is_typing else 2
    above = [*_lines(screen.title, title, most, width), _gap(3)]
    below = [_meter(screen.meter)] if screen.meter else []
    below += [_row(name, value, text) for name, value in screen.rows]
    below += _lines(screen.text, text, 5, width)
    below += [_gap(2)] if screen.options else []
    below += [_option(number, option, text) for number, option in enumerate(screen.options, 1)]
    alert = Font(text.size, "Bold")
    alerts = [_alert(line, alert) for line in _wrapped(screen.alert, alert, 3, WIDTH)]
    spare = _HEIGHT - _height(above + below + alerts)
    if screen.big or screen.is_typing:
        return [*above, _figure(screen, spare), *below, *alerts]
    return [*above, *below, _gap(max(spare, 0)), *alerts]


def _gap(height: int) -> _Band:
    return _Band(height, True, lambda image, y: None)


def _write(font: Font, x: int, text: str, ink: int, image: Image.Image, y: int) -> None:
    font.draw(image, x, y + (font.height + font.cap_height) // 2, text, ink)


def _wrapped(text: str, font: Font, most: int, width: int) -> list[str]:
    """Wrap text to at most `most` lines. The last takes all that is left, and may be too wide."""
    lines = font.wrap(text, width)
    return lines if len(lines) <= most else [*lines[: most - 1], " ".join(lines[most - 1 :])]


def _lines(text: str, font: Font, most: int, width: int) -> list[_Band]:
    return [
        _Band(
            font.height,
            font.width(line) <= width,
            partial(_write, font, MARGIN, font.cut(line, width), BLACK),
        )
        for line in _wrapped(text, font, most, width)
    ]


def _row(name: str, value: str, font: Font) -> _Band:
    strong = Font(font.size + 2, "Bold")
    shown = strong.cut(value, WIDTH * 3 // 4)
    room = WIDTH - strong.width(shown) - 10

    def draw(image: Image.Image, y: int) -> None:
        baseline = y + (strong.height + strong.cap_height) // 2
        font.draw(image, MARGIN, baseline, font.cut(name, room))
        strong.draw(image, DISPLAY_WIDTH - MARGIN - strong.width(shown), baseline, shown)

    return _Band(strong.height, shown == value and font.width(name) <= room, draw)


def _option(number: int, text: str, font: Font) -> _Band:
    side, strong = font.height, Font(font.size, "Bold")
    room, small = WIDTH - side - 8, Font(font.size - 2)
    text, _, second_line = text.partition("\n")

    def draw(image: Image.Image, y: int) -> None:
        box = (MARGIN, y + 1, MARGIN + side - 1, y + side)
        ImageDraw.Draw(image).rounded_rectangle(box, 4, BLACK)
        digit = str(number)
        _write(strong, MARGIN + (side - strong.width(digit)) // 2, digit, WHITE, image, y + 1)
        _write(font, MARGIN + side + 8, font.cut(text, room), BLACK, image, y + 1)
        _write(small, MARGIN + side + 8, small.cut(second_line, room), BLACK, image, y + side)

    height = side + 3 + (small.height if second_line else 0)
    return _Band(height, font.width(text) <= room, draw)


def _meter(meter: Meter) -> _Band:
    def x_of(position: float) -> int:
        return DISPLAY_WIDTH // 2 + round(position * (WIDTH // 2 - 12))

    def draw(image: Image.Image, y: int) -> None:
        pen, x = ImageDraw.Draw(image), x_of(meter.needle)
        pen.rectangle((x_of(-1), y + 15, x_of(1), y + 28), outline=BLACK, width=2)
        pen.rectangle((x_of(-meter.band), y + 15, x_of(meter.band), y + 28), BLACK)
        pen.polygon([(x - 11, y - 2), (x + 11, y - 2), (x, y + 13)], BLACK)

    return _Band(32, True, draw)


def _alert(line: str, font: Font) -> _Band:
    def draw(image: Image.Image, y: int) -> None:
        image.paste(BLACK, (0, y, DISPLAY_WIDTH, y + font.height + 2))
        _write(font, MARGIN, font.cut(line, WIDTH), WHITE, image, y)

    return _Band(font.height, font.width(line) <= WIDTH, draw)


def _figure(screen: Screen, spare: int) -> _Band:
    """Lay out the large figure in the spare height. Sizes go in steps, so few fonts are loaded."""
    height = max(spare, Font(_SMALLEST_FIGURE).cap_height + 22)
    unit = Font(30, "Bold")
    figure = screen.big + ("_" if screen.is_typing else "")
    room = WIDTH - unit.width(screen.unit) - (34 if screen.is_typing else 10)
    largest = 70 if screen.is_typing else _LARGEST_FIGURE
    fonts = [Font(size, "Bold") for size in range(largest, _SMALLEST_FIGURE - 1, -10)]
    fitting = (s for s in fonts if s.cap_height + 22 <= height and s.width(figure) <= room)
    font = next(fitting, fonts[-1])

    def draw(image: Image.Image, y: int) -> None:
        baseline = y + (height + font.cap_height) // 2 - 2
        x = (DISPLAY_WIDTH - font.width(figure) - unit.width(screen.unit) - 8) // 2
        if screen.is_typing:
            x = DISPLAY_WIDTH - MARGIN - 12 - unit.width(screen.unit) - 8 - font.width(figure)
            box = (MARGIN, baseline - font.cap_height - 7, MARGIN + WIDTH, baseline + 10)
            ImageDraw.Draw(image).rounded_rectangle(box, 6, outline=BLACK, width=2)
        font.draw_live(image, x, baseline, figure if screen.cursor else screen.big)
        unit.draw(image, x + font.width(figure) + 8, baseline, screen.unit)

    return _Band(height, font.width(figure) <= room, draw)
