"""What a Unix terminal does for a command, and Windows does not: wildcards, and any character."""

import codecs
import glob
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
_PLAIN = {
    "∞": "inf", "±": "+/-", "−": "-", "–": "-", "—": "-", "⁻": "^-", "³": "3", "×": "x", "÷": "/",
    "°": "deg", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "Ω": "ohm", "µ": "u", "·": "*",
    "→": "->", "…": "...", "“": '"', "”": '"', "‘": "'", "’": "'", "ν": "nu", "σ": "sigma",
}  # fmt: skip


def expanded(arguments: Sequence[str]) -> list[str]:
    """Each pattern gives way to its files, in order. One that matches nothing stays."""
    return [
        each
        for before, argument in zip(["", *arguments], arguments, strict=False)
        for each in (before not in _OUTPUT_FLAGS and _matches(argument)) or [argument]
    ]


def refuse_unmatched(values: Sequence[object]) -> None:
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
    # Brackets are ordinary in the names of files, and Path.glob takes no absolute pattern.
    found = glob.glob(argument.replace("[", "[[]"))  # noqa: PTH207
    return sorted(each for each in found if not Path(each).name.startswith("~$"))  # Excel's locks


def prepare_streams() -> None:
    """Files and pipes get UTF-8, unless PYTHONIOENCODING says otherwise."""
    codecs.register_error("provercal-plain", _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="provercal-plain")


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


def _plain(character: str) -> str:
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or unaccented or "?"
