"""Measures, wraps and draws text in one bit. Drawing glyphs is slow, so each line is cached."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import font_roboto
from PIL import Image, ImageDraw, ImageFont

from provercal_hal.ports import DISPLAY_WIDTH

BLACK, WHITE = 0, 255
MARGIN = 8
WIDTH = DISPLAY_WIDTH - 2 * MARGIN  # of a line
_HYPHEN_AS_SIGN = re.compile(r"(?<![\w-])-(?=\d)")
_UNIT_SPACE = re.compile(
    r"(?<=\d) (?=(s|%|°C|gal|imp gal|bbl|in³?|m?L|mm|k?g|lb|psig|kPa|bar)(?!\w))"
)


class Font(NamedTuple):
    """Roboto at one size and weight. Sizes and widths are in pixels."""

    size: int
    weight: str = "Medium"

    @property
    def height(self) -> int:
        return round(self.size * 1.17)

    @property
    def cap_height(self) -> int:
        return round(self.size * 0.72)

    def width(self, text: str) -> int:
        return _width(self, text)

    def cut(self, text: str, width: int) -> str:
        """Shorten text to a width, and end it with an ellipsis if it was too long."""
        if self.width(text) <= width:
            return text
        text = text[:80]
        while text and self.width(text + "…") > width:
            text = text[:-1]
        return text.rstrip() + "…"

    def wrap(self, text: str, width: int) -> list[str]:
        """Break text into lines, but never between a number and its unit."""
        lines: list[str] = []
        for paragraph in filter(None, _UNIT_SPACE.sub("\xa0", text[:400]).split("\n")):
            line = ""
            for word in paragraph.split(" "):
                longer = f"{line} {word}" if line else word
                if line and self.width(longer) > width:
                    lines.append(line)
                    longer = word
                line = longer
            lines.append(line)
        return lines

    def draw(self, image: Image.Image, x: int, baseline: int, text: str, ink: int = BLACK) -> None:
        if text:
            mask, left, top = _stencil(self, text)
            image.paste(ink, (x + left, baseline + top), mask)

    def draw_live(
        self, image: Image.Image, x: int, baseline: int, text: str, ink: int = BLACK
    ) -> None:
        """Draw glyph by glyph. A live figure changes in each frame, but its digits stay cached."""
        for glyph in _with_minus(text):
            self.draw(image, x, baseline, glyph, ink)
            x += _width(self, glyph)


def _with_minus(text: str) -> str:
    """Replace a hyphen in front of a figure by a minus sign, which is harder to miss."""
    return _HYPHEN_AS_SIGN.sub("−", text)


@cache
def _load(font: Font) -> ImageFont.FreeTypeFont:
    path = font_roboto.font_files["Roboto" + font.weight]
    return ImageFont.truetype(path, font.size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=512)
def _width(font: Font, text: str) -> int:
    """This layout has whole advances and no kerning, so a text is as wide as its glyphs."""
    if len(text) == 1:
        return round(_load(font).getlength(text))
    return sum(_width(font, glyph) for glyph in _with_minus(text))


@lru_cache(maxsize=128)
def _stencil(font: Font, text: str) -> tuple[Image.Image, int, int]:
    """Return the text as a mask, with its offset from the start of its baseline."""
    text = _with_minus(text)
    left, top, right, bottom = map(int, _load(font).getbbox(text, anchor="ls"))
    grey = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
    ImageDraw.Draw(grey).text((-left, -top), text, fill=255, font=_load(font), anchor="ls")
    # A threshold on smooth glyphs spaces them more evenly than one-bit hinting does.
    return grey.convert("1", dither=Image.Dither.NONE), left, top
