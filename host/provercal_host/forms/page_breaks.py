"""Shares a form's rows among as few pages as will hold them, and fills each page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

# A row that is written in may be this much lower or higher than its usual height.
_SQUEEZES = (1.0, 0.96, 0.92, 0.88)
_MOST_STRETCH = 1.4
_SMALLEST_SCALE = 0.9  # to which a whole form is shrunk, if it then fits one page


@dataclass(frozen=True)
class PrintedRow:
    """One row of a worksheet. Heights are in points."""

    height: float
    is_for_writing: bool = False
    may_start_page: bool = False
    may_start_page_to_save_one: bool = False
    repeats: bool = False  # whether it is printed again at the top of each later page

    def scaled(self, factor: float) -> float:
        return self.height * factor if self.is_for_writing else self.height


def paginate(rows: Sequence[PrintedRow], page_height: float) -> list[list[float]]:
    """Return each page as the heights of its rows. Spare room goes to the rows for writing."""
    loosened = [
        replace(row, may_start_page=row.may_start_page or row.may_start_page_to_save_one)
        for row in rows
    ]
    tried = (
        _pages(each, page_height, squeeze) for each in (rows, loosened) for squeeze in _SQUEEZES
    )
    pages = min(tried, key=_cost)
    lowest = [row.scaled(_SQUEEZES[-1]) for row in rows]
    may_shrink = not any(row.repeats for row in rows)  # a long table's boxes are small already
    if len(pages) > 1 and may_shrink and sum(lowest) * _SMALLEST_SCALE <= page_height:
        return [lowest]
    heights, room = [], page_height
    for page in pages:
        writing = sum(row.height for row in page if row.is_for_writing)
        other = sum(row.height for row in page) - writing
        factor = min((room - other) / writing, _MOST_STRETCH) if writing else 1.0
        heights.append([row.scaled(factor) for row in page])
        room -= sum(row.height for row in page if row.repeats)
    return heights


def _cost(pages: list[list[PrintedRow]]) -> tuple[int, int]:
    """Fewer pages come first. Next, a long table should have its page to itself."""
    above_table = (n for page in pages for n, row in enumerate(page) if row.repeats)
    return len(pages), next(above_table, 0) if len(pages) > 1 else 0


def _pages(rows: Sequence[PrintedRow], room: float, squeeze: float) -> list[list[PrintedRow]]:
    groups: list[list[PrintedRow]] = []
    for row in rows:
        if row.may_start_page or not groups:
            groups.append([])
        groups[-1].append(row)
    pages: list[list[PrintedRow]] = [[]]
    used = repeated = 0.0
    for group in groups:
        needed = sum(row.scaled(squeeze) for row in group)
        for row in group:  # a group that is longer than a page is split where the page is full
            if pages[-1] and used + max(needed, row.scaled(squeeze)) > room:
                pages.append([])
                used = repeated
            pages[-1].append(row)
            used, needed = used + row.scaled(squeeze), 0.0
            repeated += row.height * row.repeats
    return pages
