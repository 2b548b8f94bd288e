"""A certificate's text, sorted by its place on the page, so that two can be compared."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from provercal_host.certificate.contents import CertificateContents
from provercal_host.report.blocks import Facts, Grid, Items, Paragraph, Section


@dataclass(frozen=True)
class PrintedCell:
    """A table's cell, or a sentence, which has no heading. A new heading is no change to it."""

    heading: str = field(compare=False)
    text: str


PrintedLine = dict[str, PrintedCell]  # by the codes of the columns; a sentence has the code ""


@dataclass
class PrintedPlace:
    """A section, a fact, or a table's row, with what was printed there."""

    label: str
    lines: list[PrintedLine]


PrintedPlaces = dict[str, PrintedPlace]  # by their codes
_PlacedLine = tuple[str, str, PrintedLine]  # a place's code, its label, and a line there


def printed_places(contents: CertificateContents) -> PrintedPlaces:
    """Return all that a certificate says, but for its number and its date of issue."""
    headline, logo = contents.headline, contents.logo
    sentences = [
        ("lab", "Laboratory", contents.lab),
        ("lab_address", "Laboratory's address", contents.lab_address),
        ("headline", "Stated volume", headline.caption),
        ("headline", "Stated volume", f"{headline.volume}; {headline.detail}"),
        ("verdict", "Verdict", headline.verdict),
        ("warning", "Warning", contents.warning),
        ("simulated", "Simulated", "Yes" if contents.simulated else ""),
        ("form", "Form of the certificate", "Short" if contents.short else ""),
        ("operator", "Calibrated by", contents.operator),
        ("authorised_by", contents.authorised_by_label, contents.authorised_by),
        ("logo", "Logo", f"File {logo.fingerprint}" if logo else ""),
        *(
            ("photos", "Photographs", f"{p.caption} (file {p.fingerprint})")
            for p in contents.photos
        ),
    ]
    placed = [(code, label, _sentence(text)) for code, label, text in sentences if text]
    for section in (*contents.parties, *contents.statement, *contents.details, *contents.evidence):
        placed += _section_lines(section)
    places: PrintedPlaces = {}
    for code, label, line in placed:
        places.setdefault(code, PrintedPlace(label, [])).lines.append(line)
    return places


def _sentence(text: str) -> PrintedLine:
    return {"": PrintedCell("", text)}


def _section_lines(section: Section) -> Iterator[_PlacedLine]:
    """Plots are left out: each only draws what a table or a formula beside it says."""
    code, title = section.code or section.title, section.title
    for block in section.blocks:
        if isinstance(block, Paragraph):
            yield code, title, _sentence(block.text)
        elif isinstance(block, Items):
            yield from ((code, title, _sentence(item)) for item in block.items)
        elif isinstance(block, Grid) and block.groups > 1:
            yield code, title, _look_up_table_line(block)
        elif isinstance(block, Grid | Facts):
            parts = _grid_lines(block) if isinstance(block, Grid) else _fact_lines(block)
            yield from (
                (f"{code}/{part}", f"{title}: {label}", line) for part, label, line in parts
            )


def _fact_lines(facts: Facts) -> Iterator[_PlacedLine]:
    for index, (label, text) in enumerate(facts.pairs):
        yield facts.codes[index] if facts.codes else label, label, _sentence(text)


def _grid_lines(grid: Grid) -> Iterator[_PlacedLine]:
    """A row without a code is known by the cells that name it, such as a serial number."""
    first = grid.naming_columns
    columns = list(zip(grid.column_codes or grid.head, grid.head, strict=True))[first:]
    for index, row in enumerate(grid.rows):
        name = ", ".join(row[:first])
        cells = zip(columns, row[first:], strict=True)
        yield (
            grid.row_codes[index] if grid.row_codes else name,
            f"{grid.head[0]} {name}" if grid.numbered else name,
            {code: PrintedCell(heading, text) for (code, heading), text in cells if text},
        )


def _look_up_table_line(grid: Grid) -> PrintedLine:
    """Read a table that is folded into groups of columns, and whose headings are units."""
    width = len(grid.head) // grid.groups
    entries = [
        [f"{cell} {unit}" for cell, unit in zip(row[start:], grid.head[:width], strict=False)]
        for start in range(0, len(grid.head), width)
        for row in grid.rows
        if row[start]
    ]
    return {at: PrintedCell(at, ", ".join(values)) for at, *values in entries}
