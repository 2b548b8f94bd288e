"""How the archive stores an issued certificate's text.

A correction is compared with what was really printed, whichever version printed it.
"""

import json
from typing import NotRequired, TypedDict

from provercal_host.certificate.printed_text import PrintedCell, PrintedPlace, PrintedPlaces

_LinesByLabel = dict[str, list[dict[str, str]]]  # each line's texts are keyed by their headings


class _PlaceCodes(TypedDict):
    """The codes that are stored for one section of a certificate: its own, and its headings'."""

    place: str
    columns: dict[str, str]


class _StoredText(TypedDict):
    """The stored JSON. The first certificates were stored without `codes`."""

    format: int
    lines: _LinesByLabel
    codes: NotRequired[dict[str, _PlaceCodes]]  # by the places' labels


# Wording that was changed before codes were stored. With codes, this list need not grow.
_FORMER_HEADINGS = {
    "Ground": "Criterion",
    "Water": "Water volume",
    "Contained": "Volume to contain",
    "Should read": "Correct reading",
    "Set to": "Reading after adjustment",
    "Volume then": "Volume after adjustment",
    "By the line": "Fitted correction",
    "Gauge's error": "Gauge error",
    "Added less the rise": "Interval error",
    "Bias, of true": "Relative bias",
    "Wall": "Wall temperature",
    "Well": "Well temperature",
    "Rise": "Thermal rise",
    "Corrected": "Corrected reading",
}
_FORMER_PLACES = {
    "Authorised by": "authorised_by",
    "Authorized by": "authorised_by",
    "Failed checks": "warning",
    "Warning": "warning",
    "Item: Condition": "item/condition",
}


def to_stored_text(places: PrintedPlaces) -> str:
    lines: _LinesByLabel = {}
    for place in places.values():
        texts = [{cell.heading: cell.text for cell in line.values()} for line in place.lines]
        lines.setdefault(place.label, []).extend(texts)
    stored: _StoredText = {"format": 1, "lines": lines, "codes": _codes_by_label(places)}
    return json.dumps(stored, ensure_ascii=False)


def read_stored_text(text: str, current: PrintedPlaces) -> PrintedPlaces:
    """Read a stored certificate. One without codes borrows those of `current`, by its wording."""
    stored: _StoredText = json.loads(text)
    if "codes" in stored:
        return _with_codes(stored["lines"], stored["codes"])
    codes = _codes_by_label(current)
    codes |= {label: {"place": code, "columns": {}} for label, code in _FORMER_PLACES.items()}
    reworded = {
        label: [
            {_present_heading(label, heading, cell): cell for heading, cell in line.items()}
            for line in lines
        ]
        for label, lines in stored["lines"].items()
    }
    return _with_codes(reworded, codes)


def has_warning(text: str) -> bool:
    """Tell whether a stored certificate was issued despite a failed check or a stop."""
    return "warning" in read_stored_text(text, {})


def is_short_form(text: str) -> bool:
    """Tell whether a stored certificate was issued in the short form."""
    return "form" in read_stored_text(text, {})


def _codes_by_label(places: PrintedPlaces) -> dict[str, _PlaceCodes]:
    return {
        place.label: {
            "place": code,
            "columns": {cell.heading: key for line in place.lines for key, cell in line.items()},
        }
        for code, place in places.items()
    }


def _with_codes(lines: _LinesByLabel, codes: dict[str, _PlaceCodes]) -> PrintedPlaces:
    """A label or a heading that has no code serves as its own."""
    places: PrintedPlaces = {}
    for label, its_lines in lines.items():
        known = codes.get(label) or {"place": label, "columns": {}}
        places.setdefault(known["place"], PrintedPlace(label, [])).lines.extend(
            {
                known["columns"].get(head, head): PrintedCell(head, text)
                for head, text in line.items()
            }
            for line in its_lines
        )
    return places


def _present_heading(label: str, heading: str, text: str) -> str:
    """Bring a heading of a certificate without codes up to date. Its wording is all there is."""
    if heading == "On the scale":
        figure = "Error" if label.startswith("Results") else "Correction"
        return f"{figure} ({text.partition(' ')[2]})"
    if heading.startswith("Part ("):
        return heading.replace("Part", "Contribution")
    return _FORMER_HEADINGS.get(heading, heading)
