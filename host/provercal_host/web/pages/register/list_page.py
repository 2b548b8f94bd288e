"""Lists and searches the entries of one kind."""

import math
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import flask
from flask.typing import ResponseReturnValue

from provercal_core.schema.kinds import as_list
from provercal_host.control_charts import due
from provercal_host.lab_file.retired import RETIRED
from provercal_host.recall import OVERDUE
from provercal_host.register.editing import LabVersion, table_of
from provercal_host.register.retiring import is_open
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register import wording
from provercal_host.web.pages.register.repair import current_version
from provercal_host.web.pages.register.sections import SECTIONS, RegisterSection, asked_section

_PER_PAGE = 50
_SOON_DAYS = 60
_CHOICE_COLUMNS = ("method", "kind", "place")


class Row(NamedTuple):
    """One line of a list. Each badge is a text and its tone."""

    name: str
    url: str
    cells: list[str]
    badges: list[tuple[str, str]]


def index() -> ResponseReturnValue:
    section, version, asked = asked_section(), current_version(), flask.request.args
    if not section.is_list:
        return flask.redirect(section.url())
    entries = list(enumerate(_whole_entries(version, section.key), 1))
    if section.key == "job":
        entries.reverse()  # the newest is the one that is wanted
    retired_count, shows_retired = sum(bool(e.get(RETIRED)) for _, e in entries), RETIRED in asked
    words = asked.get("q", "").casefold().split()
    names = _customer_names(version)
    found = [
        (number, entry)
        for number, entry in entries
        if bool(entry.get(RETIRED)) == shows_retired and (not words or _has(entry, words, names))
    ]
    pages = max(1, math.ceil(len(found) / _PER_PAGE))
    page = min(max(1, asked.get("page", 1, type=int)), pages)
    return render(
        "register/list.html",
        section,
        version,
        title=section.title,
        rows=_rows(section, version, found[(page - 1) * _PER_PAGE : page * _PER_PAGE]),
        found=len(found),
        page=page,
        pages=pages,
        retired_count=retired_count,
        shows_retired=shows_retired,
        mistakes=wording.listed(version.mistakes(), version),
    )


def render(template: str, section: RegisterSection, version: LabVersion, **values: object) -> str:
    """A page of the register, with its menu."""
    counts = {
        key: sum(not entry.get(RETIRED) for entry in version.tables(key))
        for key, each in SECTIONS.items()
        if each.is_list
    }
    sections = list(SECTIONS.values())
    return flask.render_template(
        template, section=section, sections=sections, counts=counts, **values
    )


def _whole_entries(version: LabVersion, key: str) -> list[dict[str, object]]:
    """A prover that is like another gets the keys that it leaves to that one."""
    read = {each.path: each for each in version.register.lab_file.prover if each.like}
    return [
        read[place].to_json() | entry if (place := f"{key} {number}") in read else entry
        for number, entry in enumerate(version.tables(key), 1)
    ]


def _customer_names(version: LabVersion) -> dict[str, str]:
    return {str(each.get("id")): str(each.get("name", "")) for each in version.tables("customer")}


def _has(entry: Mapping[str, object], words: list[str], names: Mapping[str, str]) -> bool:
    text = f"{[*entry.values()]} {names.get(str(entry.get('customer')), '')}".casefold()
    return all(word in text for word in words)


def _implied_by_job(job: Mapping[str, object], version: LabVersion) -> dict[str, object]:
    """What a job's line shows where the job has no `prover` or no `customer`."""
    provers = as_list(job.get("provers") or job.get("prover"))
    first = wording.cell(provers[:1])
    listed = version.register.references.provers_with_id(first)
    words = f"{first} and {len(provers) - 1} more" if provers[1:] else first
    return {
        "prover": f"Trailer {job['trailer']}" if job.get("trailer") else words,
        "customer": listed[0].customer if len(listed) == 1 else "",
    }


def _rows(
    section: RegisterSection, version: LabVersion, entries: list[tuple[int, dict[str, object]]]
) -> list[Row]:
    wrong, names = set(map(table_of, version.mistakes())), _customer_names(version)
    states = {
        (each.id, each.due): (
            each.state.capitalize(),
            "bad" if each.state == OVERDUE else "warn",
        )
        for each in due.equipment_items(version.register, date.today(), _SOON_DAYS)
        if each.kind == section.key and each.state
    }
    if section.key == "job":
        ids = {section.id_of(entry) for _, entry in entries}
        with current_lab().archive() as archive:
            states = {
                (job.id, ""): ("Open", "plain")
                if is_open(job, version.register, archive)
                else ("Finished", "good")
                for job in version.register.lab_file.job
                if job.id in ids and not job.retired
            }
    rows = []
    for number, entry in entries:
        name, shown = section.id_of(entry), dict(entry)
        if section.key == "job":
            shown = _implied_by_job(entry, version) | shown
        shown["customer"] = names.get(str(shown.get("customer")), shown.get("customer"))
        for key in set(_CHOICE_COLUMNS) & shown.keys():
            shown[key] = wording.choice_label(str(shown[key]))
        badges = [("Has a mistake", "bad")] * (f"{section.key} {number}" in wrong)
        if entry.get(RETIRED):
            badges.append((f"Retired {entry[RETIRED]}", "plain"))
        elif state := states.get((name, str(entry.get("due", ""))[:10])):
            badges.append(state)
        cells = [wording.cell(shown.get(key)) for key in section.columns]
        rows.append(Row(name, section.url(entry, number), cells, badges))
    return rows
