"""Reads a reviewer's sign-off: the form's own, or one that a lab added wherever it had room."""

import re
from collections.abc import Iterable

from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.spreadsheets.cells import Cell, is_placeholder, plain_words

# The sheet has no fields for these. What is written in them becomes one of the job's notes.
SIGN_OFF_BOXES = (Box("Reviewed by", ""), Box("Review date", "", BoxKind.DATE))

_FIRST_LABEL = re.compile(
    r"(technical |data )?(reviewed|checked|approved|verified|witnessed)( and \w+)? (by|on)"
    r"|(technical )?reviewer( s)?( name| signature| initials)?|review date|date reviewed"
)
_FOLLOWING_LABELS = ("date", "name", "signature", "signed", "initials")


def starts_sign_off(cell: Cell) -> bool:
    """Whether the cell starts with a label such as "Checked by"."""
    return bool(_FIRST_LABEL.fullmatch(plain_words(cell.text.partition(":")[0])))


def sign_off_note(cells: Iterable[Cell]) -> str:
    """Return a note like "Checked by: Operator 2; Date: 3/5/26", or "" if nothing is filled in.

    The first cell must start the sign-off.
    """
    labelled: list[tuple[str, list[str]]] = []
    for cell in cells:
        label, _, value = cell.text.partition(":")
        if starts_sign_off(cell) or plain_words(label) in _FOLLOWING_LABELS:
            labelled.append((label.strip(" _"), []))
        else:
            value = cell.text
        if (value := value.strip(" _")) and not is_placeholder(value):
            labelled[-1][1].append(value)
    return "; ".join(f"{label}: {', '.join(values)}" for label, values in labelled if values)
