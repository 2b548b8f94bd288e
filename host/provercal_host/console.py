"""Gives a Windows console two things that Unix has: wildcards, and output of any character."""

import codecs
import io
import os
import re
import sys
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from provercal_host.errors import Refusal

# A question mark alone may end a sentence, so it counts only before a file's suffix.
_PATTERN = re.compile(r"\*|\?[^\s]*\.\w+$")
_OUTPUT_FLAGS = ("-o", "--output", "--out")
_ASCII_SPELLINGS = {
    "∞": "inf", "±": "+/-", "−": "-", "–": "-", "—": "-", "⁻": "^-", "³": "3", "×": "x", "÷": "/",
    "°": "deg", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "Ω": "ohm", "µ": "u", "·": "*",
    "→": "->", "…": "...", "“": '"', "”": '"', "‘": "'", "’": "'", "ν": "nu", "σ": "sigma",
}  # fmt: skip


def expand_wildcards(arguments: Sequence[str]) -> list[str]:
    """Replace each wildcard pattern with its files, in order. One that matches none is kept."""
    return [
        each
        for before, argument in zip(["", *arguments], arguments, strict=False)
        for each in (before not in _OUTPUT_FLAGS and _matches(argument)) or [argument]
    ]


def refuse_unmatched(values: Sequence[object]) -> None:
    """Refuse any path among the parsed arguments that is still a wildcard pattern."""
    for value in values:
        if isinstance(value, list):
            refuse_unmatched(value)
        elif isinstance(value, Path) and _is_pattern(str(value)):
            several = "a file to write cannot be named with * or ?"
            raise Refusal(f"{value}: {several if _matches(str(value)) else 'no file matches'}")


def _is_pattern(argument: str) -> bool:
    return bool(_PATTERN.search(argument)) and not os.path.lexists(argument)


def _matches(argument: str) -> list[str]:
    if argument.startswith("-") or not _is_pattern(argument):
        return []
    import glob

    # Brackets are ordinary in the names of files, and Path.glob takes no absolute pattern.
    found = glob.glob(argument.replace("[", "[[]"))  # noqa: PTH207
    return sorted(each for each in found if not Path(each).name.startswith("~$"))  # Excel's locks


def prepare_streams() -> None:
    """Write UTF-8 to files and pipes, unless PYTHONIOENCODING names another encoding.

    A character that the encoding lacks is spelt in ASCII.
    """
    codecs.register_error("provercal-plain", _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="provercal-plain")


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_ascii_spelling, error.object[error.start : error.end])), error.end


def _ascii_spelling(character: str) -> str:
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _ASCII_SPELLINGS.get(character) or unaccented or "?"
