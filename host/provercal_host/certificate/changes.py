"""What a correction changes, line by line, from the certificate that it replaces."""

import json
from collections.abc import Iterator
from itertools import zip_longest

from provercal_host.certificate.contents import Contents
from provercal_host.report.blocks import Facts, Grid, Items, Paragraph, Section

Line = dict[str, str]  # a row's cells by their headings; a sentence has the one heading ""
Lines = dict[str, list[Line]]  # by their place on the certificate

_ABSENT = "(none)"
# Headings of certificates that are already issued. A new name for a figure is no change to it.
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


def stored(contents: Contents) -> str:
    """Kept in the archive, so that a later version compares with what was really printed."""
    return json.dumps({"format": 1, "lines": _lines(contents)}, ensure_ascii=False)


def changes_section(number: str, before: str, contents: Contents) -> Section:
    old, new = _as_headed_now(json.loads(before)["lines"], contents), _lines(contents)
    rows = [
        [place, _differing(was, now), _differing(now, was)]
        for place in new | old
        for was, now in _unequal(old.get(place, []), new.get(place, []))
    ]
    same = Paragraph("Nothing differs but the number and the date of issue.")
    grid = Grid(["Where", "Was", "Is now"], rows, "LLL")
    return Section(f"Changes from certificate {number}", [grid if rows else same])


def _as_headed_now(lines: Lines, contents: Contents) -> Lines:
    def heading(place: str, head: str, cell: str) -> str:
        if head == "On the scale":
            figure = "Error" if place.startswith("Results") else "Correction"
            return f"{figure} ({cell.partition(' ')[2]})"
        if head.startswith("Part ("):
            return head.replace("Part", "Contribution")
        return _FORMER_HEADINGS.get(head, head)

    places = dict.fromkeys(("Authorised by", "Authorized by"), contents.authoriser_role)
    places |= {"Failed checks": "Warning", "Item: Condition": "Item: Condition as received"}
    return {
        places.get(place, place): [
            {heading(place, head, cell): cell for head, cell in line.items()} for line in each
        ]
        for place, each in lines.items()
    }


def _unequal(old: list[Line], new: list[Line]) -> Iterator[tuple[Line, Line]]:
    gone, come = [each for each in old if each not in new], [e for e in new if e not in old]
    yield from zip_longest(gone, come, fillvalue=Line())


def _differing(line: Line, other: Line) -> str:
    cells = [(head, cell) for head, cell in line.items() if other.get(head) != cell]
    return "\n".join(f"{head}: {cell}" if head else cell for head, cell in cells) or _ABSENT


def _lines(contents: Contents) -> Lines:
    headline = contents.headline
    sentences = [
        ("Laboratory", contents.lab),
        ("Laboratory's address", contents.lab_address),
        ("Stated volume", headline.caption),
        ("Stated volume", f"{headline.volume}; {headline.detail}"),
        ("Verdict", headline.verdict),
        ("Warning", contents.warning),
        ("Simulated", "Yes" if contents.simulated else ""),
        ("Calibrated by", contents.operator),
        (contents.authoriser_role, contents.authorised_by),
        ("Logo", f"File {contents.logo.fingerprint}" if contents.logo else ""),
        *(("Photographs", f"{p.caption} (file {p.fingerprint})") for p in contents.photos),
    ]
    placed = [(place, {"": text}) for place, text in sentences if text]
    for section in (*contents.parties, *contents.statement, *contents.details, *contents.evidence):
        placed += _of_section(section)
    lines: Lines = {}
    for place, line in placed:
        lines.setdefault(place, []).append(line)
    return lines


def _of_section(section: Section) -> Iterator[tuple[str, Line]]:
    """A chart only draws what a table or a formula beside it says."""
    for block in section.blocks:
        if isinstance(block, Paragraph):
            yield section.title, {"": block.text}
        elif isinstance(block, Items):
            yield from ((section.title, {"": item}) for item in block.items)
        elif isinstance(block, Facts):
            yield from ((f"{section.title}: {name}", {"": text}) for name, text in block.pairs)
        elif isinstance(block, Grid) and block.groups > 1:
            yield section.title, _of_look_up_table(block)
        elif isinstance(block, Grid):
            yield from ((f"{section.title}: {name}", line) for name, line in _of_grid(block))


def _of_grid(grid: Grid) -> Iterator[tuple[str, Line]]:
    naming = 2 if grid.head[1:2] in (["Vessel"], ["Observation"]) else 1
    counted = grid.head[0] + " " if grid.head[0] in ("Run", "Order", "Addition") else ""
    for row in grid.rows:
        pairs = zip(grid.head[naming:], row[naming:], strict=True)
        yield counted + ", ".join(row[:naming]), {head: cell for head, cell in pairs if cell}


def _of_look_up_table(grid: Grid) -> Line:
    """Its headings are units, and it is read down each group of columns in turn."""
    width = len(grid.head) // grid.groups
    entries = [
        [f"{cell} {unit}" for cell, unit in zip(row[start:], grid.head[:width], strict=False)]
        for start in range(0, len(grid.head), width)
        for row in grid.rows
        if row[start]
    ]
    return {at: ", ".join(values) for at, *values in entries}
