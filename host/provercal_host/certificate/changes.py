"""Lists what a corrected certificate changes from the one that it replaces."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from provercal_host.certificate.contents import CertificateContents
from provercal_host.certificate.printed_text import PrintedLine, printed_places
from provercal_host.certificate.stored_text import read_stored_text
from provercal_host.report.blocks import Block, Grid, Paragraph, Section

_ABSENT = "(none)"


def changes_section(
    number: str, stored_text: str, contents: CertificateContents, omitted: Sequence[Section] = ()
) -> Section:
    """Compare `contents` with what certificate `number` said. Places are matched by their codes.

    A short certificate lists no working, so a changed section of `omitted` is only named.
    """
    new = printed_places(contents)
    old = read_stored_text(stored_text, new)
    rows, also_changed = [], []
    for code in new | old:
        label = (new.get(code) or old[code]).label
        old_lines, new_lines = (each[code].lines if code in each else [] for each in (old, new))
        changed = list(_changed_lines(old_lines, new_lines))
        section = next((s for s in omitted if _first_part(s.code) == _first_part(code)), None)
        if changed and section:
            also_changed.append(section.title)
        else:
            rows += [[label, _differing_cells(a, b), _differing_cells(b, a)] for a, b in changed]
    blocks: list[Block] = [Grid(["Where", "Was", "Is now"], rows, "LLL")] if rows else []
    if also_changed:
        titles = "; ".join(dict.fromkeys(also_changed))
        blocks.append(Paragraph(f"The working behind the results differs under: {titles}."))
    same = Paragraph("Nothing differs but the number and the date of issue.")
    return Section(f"Changes from certificate {number}", blocks or [same], "changes")


def _first_part(code: str) -> str:
    return code.partition("/")[0]


def _changed_lines(
    old: list[PrintedLine], new: list[PrintedLine]
) -> Iterator[tuple[PrintedLine, PrintedLine]]:
    """Pair each line that went with one that came, or else with an empty line."""
    removed = [line for line in old if line not in new]
    added = [line for line in new if line not in old]
    yield from zip_longest(removed, added, fillvalue=PrintedLine())


def _differing_cells(line: PrintedLine, other: PrintedLine) -> str:
    cells = [cell for code, cell in line.items() if other.get(code) != cell]
    texts = (f"{cell.heading}: {cell.text}" if cell.heading else cell.text for cell in cells)
    return "\n".join(texts) or _ABSENT
