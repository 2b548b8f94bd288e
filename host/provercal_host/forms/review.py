"""A reviewer's box: the form's own, or one that a lab added wherever it had room."""

import re
from collections.abc import Iterable

from provercal_host.forms.layout import DATE, Box, Section
from provercal_host.spreadsheets.cells import Cell, is_placeholder, plain_words

REVIEW = Section("Review", "", (Box("Reviewed by", ""), Box("Review date", "", DATE)))

_LABEL = re.compile(
    r"(technical |data )?(reviewed|checked|approved|verified|witnessed)( and \w+)? (by|on)"
    r"|(technical )?reviewer( s)?( name| signature| initials)?|review date|date reviewed"
)
_FOLLOWING_LABELS = ("date", "name", "signature", "signed", "initials")


def starts_review(cell: Cell) -> bool:
    return bool(_LABEL.fullmatch(plain_words(cell.text.partition(":")[0])))


def note_of(cells: Iterable[Cell]) -> str:
    """Each label that has a value, with that value. The first cell starts the review."""
    filled: list[tuple[str, list[str]]] = []
    for cell in cells:
        label, _, value = cell.text.partition(":")
        if starts_review(cell) or plain_words(label) in _FOLLOWING_LABELS:
            filled.append((label.strip(" _"), []))
        else:
            value = cell.text
        if (value := value.strip(" _")) and not is_placeholder(value):
            filled[-1][1].append(value)
    return "; ".join(f"{label}: {', '.join(values)}" for label, values in filled if values)
