"""Puts the lab file's help and mistakes into words for someone who fills in a form."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import flask

from provercal_core import SheetError
from provercal_host.register.editing import LabVersion, table_of
from provercal_host.web.pages.register.sections import SECTIONS, RegisterSection

_FOR_A_FORM = (
    (r"[^.]*`provercal [^.]*\.", ""),
    (r"(\. If the certificate is on the ITS-90,) write it like .*", r"\1 choose that form"),
    (r"[;.] [Ww]rite (it like \w+ =|r0, a and b).*", ""),
    (r"\[\[(\w+)\]\]|`([^`]*)`", r"\1\2"),
    (r"^True (if|to)\b", r"Tick \1"),
    (r"^The id (or the name )?of (a|the) (listed )?", r"The "),
    (r"^The (lab's )?\w+\.( |$)", ""),  # which now only repeats its label
    (r"^The ids of ", "Pick "),
    (r"Leave it out", "Leave it empty"),
    (r"\b([a-z]+)_([a-z]+)\b(?![^\"]*\"(?:[^\"]*\"[^\"]*\")*[^\"]*$)", r"\1 \2"),
)
_CHOICES = {
    "transfer": "Volume transfer",
    "lpg": "LPG prover",
    "weighing": "Direct weighing",
    "mt-sics": "Serial port, MT-SICS",
    "sbi": "Serial port, SBI",
    "a&d": "Serial port, A&D",
    "equal-arm": "Equal-arm balance",
    "typed": "Typed by the crew",
    "us": "US",
    "uk": "UK",
    "cipm-2007": "CIPM-2007",
    "jaeger-davis": "Jaeger-Davis",
    "patterson-morris": "Patterson-Morris",
}


class ListedMistake(NamedTuple):
    """A mistake, with the page on which it can be mended."""

    where: str
    text: str
    url: str


def for_a_form(text: str) -> str:
    """Take the file's syntax and the commands out of a sentence."""
    for pattern, replacement in _FOR_A_FORM:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def choice_label(choice: str) -> str:
    return _CHOICES.get(choice) or choice[:1].upper() + choice[1:].replace("-", " ")


def cell(value: object) -> str:
    """A value of the lab file, for a list or a sentence."""
    if isinstance(value, dict):
        return cell(value.get("id") or list(value.values()))
    if isinstance(value, list):
        return ", ".join(map(cell, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = "" if value is None else str(value)
    return re.sub(r"(?<=[\d ]\s)(in|m|cm)3$", r"\1³", re.sub(r"deg([CF])$", r"°\1", text))


def reworded(mistake: SheetError, version: LabVersion) -> SheetError:
    """The same mistake in a form's words. It names another entry by its id, not by its number."""

    def by_id(found: re.Match[str]) -> str:
        return found[1] + (_entry_at(found[2], version)[1] or found[2])

    cause = re.sub(r"(that of |, and )([a-z_]+ \d+)\b", by_id, mistake.cause_without_hint)
    return SheetError(mistake.place, for_a_form(cause))


def listed(mistakes: Iterable[SheetError], version: LabVersion) -> list[ListedMistake]:
    found = []
    for mistake in mistakes:
        section, name, url = _entry_at(table_of(mistake), version)
        keys = mistake.place.split(", ")[1 if section else 0 :]
        labels = [section.label(key) if section else key for key in keys]
        text = ": ".join(filter(None, [*labels, reworded(mistake, version).cause]))
        found.append(ListedMistake(name[:1].upper() + name[1:] or "The lab file", text, url))
    return found


def _entry_at(place: str, version: LabVersion) -> tuple[RegisterSection | None, str, str]:
    """The section, the name and the page of a place such as "job 3"."""
    key, _, number = place.partition(" ")
    section = SECTIONS.get(key)
    if section and not section.is_list:
        return section, section.title, section.url()
    if section and number.isdecimal() and 0 < int(number) <= len(version.tables(key)):
        entry = version.tables(key)[int(number) - 1]
        if entry:
            name = f"{section.one} {section.id_of(entry) or 'without a name'}"
            return section, name, section.url(entry, int(number))
    return None, "", flask.url_for("register.repair")
