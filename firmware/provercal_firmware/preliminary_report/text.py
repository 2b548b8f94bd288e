"""Cleans and shortens a record's text for printing."""

import re
import unicodedata

from provercal_core import units

_CUT = "… [more in the record]"
_ZERO_WIDTH_SPACE = "\u200b"
# Sixteen of the widest letter fit the page's narrowest column of text.
_LONG_WORD = re.compile(r"\S{16}(?=\S)")
# These characters would reverse the words around them.
_DIRECTION_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def printable(text: str, longest: int) -> str:
    """Return text as one paragraph whose long words can wrap. Cut it after `longest` letters."""
    letters = _DIRECTION_CONTROLS.sub("", text)
    spaced = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in letters)
    line = " ".join(spaced.split())
    kept = _LONG_WORD.sub(rf"\g<0>{_ZERO_WIDTH_SPACE}", line[:longest])
    return kept if len(line) <= longest else kept.rstrip() + _CUT


def with_symbol(quantity: str) -> str:
    """`60 degF` gives `60 °F`. Text that is no quantity is returned as it is."""
    number, _, name = quantity.partition(" ")
    kind = units.dimension_of(name) if re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", number) else None
    unit = kind.find(name) if kind else None
    return f"{number} {unit.symbol}" if unit else quantity


def date_and_minute(time: str) -> str:
    """`2026-06-15T09:00:05-06:00` gives `2026-06-15 09:00`, the local time at the site."""
    found = re.match(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)", time)
    return f"{found[1]} {found[2]}" if found else time
