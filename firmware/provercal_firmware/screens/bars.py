"""A screen's top bar, which says where you are, and its bottom bar, which names the keys."""

from functools import lru_cache

from PIL import Image, ImageDraw

from provercal_firmware.screens import Screen
from provercal_firmware.screens.fonts import BLACK, MARGIN, WHITE, WIDTH, Font
from provercal_hal.ports import DISPLAY_WIDTH

HEADER_HEIGHT, FOOTER_HEIGHT = 27, 31
_HEADER, _CAP, _KEY_LABEL = Font(20, "Bold"), Font(16, "Bold"), Font(19)


def fit(screen: Screen) -> bool:
    """Whether the text of both bars fits the display."""
    return _HEADER.width(screen.where) <= WIDTH and _keys_width(screen.keys) <= WIDTH


@lru_cache(maxsize=32)
def header(where: str, tag: str) -> bytes:
    """Return the top bar's pixels."""
    image, where = Image.new("1", (DISPLAY_WIDTH, HEADER_HEIGHT), BLACK), _HEADER.cut(where, WIDTH)
    _HEADER.draw(image, MARGIN, 20, where, WHITE)
    room = WIDTH - _HEADER.width(where) - 16
    if room > 40:
        tag = _HEADER.cut(tag, room)
        _HEADER.draw_live(image, DISPLAY_WIDTH - MARGIN - _HEADER.width(tag), 20, tag, WHITE)
    return image.tobytes()


@lru_cache(maxsize=32)
def footer(keys: tuple[tuple[str, str], ...]) -> bytes:
    """Return the bottom bar's pixels."""
    image = Image.new("1", (DISPLAY_WIDTH, FOOTER_HEIGHT), WHITE)
    image.paste(BLACK, (0, 0, DISPLAY_WIDTH, 2))
    gap = 8 + (WIDTH - _keys_width(keys)) // max(len(keys) - 1, 1)
    only_ok = [cap for cap, _ in keys] == ["OK"]  # OK is always on the right
    x, top = MARGIN + (gap - 8 if only_ok else 0), 5
    for cap, label in keys:
        right = x + _CAP.width(cap) + 9
        ImageDraw.Draw(image).rounded_rectangle((x, top, right, top + 22), 4, BLACK)
        _CAP.draw(image, x + 5, top + 17, cap, WHITE)
        _KEY_LABEL.draw(image, right + 5, top + 18, label)
        x += _key_width(cap, label) + gap
    return image.tobytes()


def _key_width(cap: str, label: str) -> int:
    return _CAP.width(cap) + 10 + (4 + _KEY_LABEL.width(label) if label else 0)


def _keys_width(keys: tuple[tuple[str, str], ...]) -> int:
    return sum(_key_width(*key) + 8 for key in keys) - 8
