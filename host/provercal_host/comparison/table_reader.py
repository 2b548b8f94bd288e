"""Reads a spreadsheet of points, errors and expanded uncertainties, as another lab may send it."""

import re
from dataclasses import replace
from pathlib import Path

from provercal_core import units
from provercal_core.errors import quoted
from provercal_host.comparison.points import MOST_POINTS, ComparedPoint, PointSet
from provercal_host.errors import Refusal
from provercal_host.spreadsheets.cells import DATE, Cell, Worksheet, is_placeholder
from provercal_host.spreadsheets.numbers import NumberReader, numeral_in

_HEADER = re.compile(
    r"(?:\([^()]*\) ?)?(?:(?P<point>(?:scale |test )?point|nominal volume|nominal)"
    r"|(?:measurement )?(?:(?P<error>error)|(?P<bias>bias))"
    r"|(?P<volume>(?:(?:measured|true|actual|reported|calibrated|delivered|contained) )?volume)"
    r"|(?P<uncertainty>expanded uncertainty|u(?= ?[(\[/]|$)))\b(?P<rest>.*)",
    re.IGNORECASE,
)
_COVERAGE = re.compile(r"(?i)k ?= ?\d+(?:[.,]\d+)?|\b9\d(?:[.,]\d+)? ?%|±")
_NOT_EXPANDED = re.compile(r"(?i)\bk\s*=\s*1(?:[.,]0*)?(?![.,]?\d)")
_LEADING_MARK = re.compile(r"^\([^()]*\)\s*(?=\d)")  # as in "(-10) 990"
_LARGEST = 1e7
_RESULTS = ("error", "bias", "volume")  # a table's result is the first of these that it has
_FURTHEST = 0.1  # of its point, for a volume


def is_heading(text: str) -> bool:
    return _heading(text) is not None


def read_point_set(pages: list[Worksheet], path: Path) -> PointSet:
    found = [(page, row) for page in pages for row in sorted(page.rows) if _is_header(page, row)]
    if not found:
        raise Refusal(
            f"{path}: no row has the headings point, error (or bias, or volume) "
            "and expanded uncertainty"
        )
    if len(found) > 1:
        page, row = found[1]
        raise page.refusal(Cell(row, 0), "a second table starts here; give each its own file")
    return _PointTable(*found[0]).point_set()


def _heading(text: str) -> tuple[str, str] | None:
    """Return the role of the column with this heading, and its unit. None if it has no role."""
    found = _HEADER.fullmatch(" ".join(re.sub(r"_|(?<=\w)-", " ", text[:200]).split()))
    if not found:
        return None
    role = next(name for name in ("point", *_RESULTS, "uncertainty") if found[name])
    rest = re.sub(r"[()\[\],;:/]", " ", _COVERAGE.sub("", found["rest"])).strip()
    unit = re.sub(r"(?i)^in (?=\D)", "", rest)
    bracketed = found["rest"].lstrip().startswith(("(", "["))
    return (role, unit) if not unit or bracketed or units.dimension_of(unit) else None


def _roles(page: Worksheet, row: int) -> set[str]:
    return {found[0] for cell in page.rows[row].values() if (found := _heading(cell.text))}


def _is_header(page: Worksheet, row: int) -> bool:
    roles = _roles(page, row)
    return {"point", "uncertainty"} <= roles and not roles.isdisjoint(_RESULTS)


class _PointTable:
    """The table under one row of headings."""

    def __init__(self, page: Worksheet, header: int) -> None:
        self._page = page
        self._columns: dict[str, int] = {}
        self._units: dict[str, str] = {}
        self._error = next(role for role in _RESULTS if role in _roles(page, header))
        for column, cell in page.rows[header].items():
            if found := _heading(cell.text):
                role, unit = found
                if role == "volume" != self._error:
                    continue
                if self._columns.setdefault(role, column) != column:
                    raise page.refusal(cell, f"is a second column for the {role}")
                if _NOT_EXPANDED.search(cell.text):
                    raise page.refusal(cell, "states k = 1, where an expanded uncertainty is due")
                self._units[role] = unit
        self._rows = [row for row in sorted(page.rows) if row > header]
        if len(self._rows) > MOST_POINTS:
            raise Refusal(f"{page.path}: has more than the limit of {MOST_POINTS} points")
        for row in self._rows:
            page.refuse_split_numbers(row, page.comma_fields.get(header, 0))
        self._take_row_of_units()
        self._numbers = NumberReader(
            page, (self._cell(row, role) for row in self._rows for role in self._columns)
        )

    def point_set(self) -> PointSet:
        point_set = PointSet(str(self._page.path), [])
        for row in self._rows:
            if self._is_remark(row):
                text = " ".join(cell.text for cell in self._page.rows[row].values())
                point_set.notes.append(f"Row {row + 1} was not read as a point: {quoted(text)}.")
                continue
            point = self._point(row)
            if any(point.is_same_point(earlier) for earlier in point_set.points):
                raise self._page.refusal(self._cell(row, "point"), "this point is given twice")
            point_set.points.append(point)
        if not point_set.points:
            raise Refusal(f"{self._page.path}: has no points below its headings")
        if self._error == "bias":
            point_set.notes.append("It states the bias, whose sign was reversed to give the error.")
        if self._error == "volume":
            point_set.notes.append("It states volumes. Each error is the volume minus its point.")
        return point_set

    def _take_row_of_units(self) -> None:
        """If the first row holds only units, use them for the columns, and drop the row."""
        if not self._rows:
            return
        below = {
            role: self._cell(self._rows[0], role).text.strip("()[]-–") for role in self._columns
        }
        if below["uncertainty"] and all(
            units.dimension_of(text) for text in below.values() if text
        ):
            self._units |= {role: text for role, text in below.items() if text}
            del self._rows[0]

    def _cell(self, row: int, role: str) -> Cell:
        cell = self._page.at(row, self._columns[role])
        return replace(cell, text=_LEADING_MARK.sub("", cell.text)) if role == "point" else cell

    def _is_remark(self, row: int) -> bool:
        stated = [self._cell(row, role).text for role in (self._error, "uncertainty")]
        if any(stated):
            return all(map(is_placeholder, filter(None, stated)))
        return numeral_in(self._cell(row, "point").text) is None

    def _point(self, row: int) -> ComparedPoint:
        name, number, volume = self._point_name(self._cell(row, "point"))
        error, unit = self._amount(row, self._error)
        uncertainty, its_unit = self._amount(row, "uncertainty")
        if self._error == "volume":
            error = self._error_of(row, error, unit, volume)
        if volume:
            if unit in units.RATIO.units:
                error, unit = error * abs(volume), _shown_unit(name)
            if its_unit in units.RATIO.units:
                uncertainty *= abs(volume)
        elif (unit in units.RATIO.units) != (its_unit in units.RATIO.units):
            cause = "needs to be a volume with its unit, for a share of it to be taken"
            raise self._page.refusal(self._cell(row, "point"), cause)
        if not uncertainty > 1e-15:
            raise self._page.refusal(self._cell(row, "uncertainty"), "must be more than zero")
        error = -error if self._error == "bias" else error
        return ComparedPoint(name, error, uncertainty, unit, number, volume)

    def _error_of(self, row: int, stated: float, unit: units.Unit, point: float | None) -> float:
        cell = self._cell(row, "volume")
        if unit in units.RATIO.units:
            raise self._page.refusal(cell, f"{quoted(cell.text)} is a share, where a volume is due")
        if point is None:
            cause = "needs to be a volume with its unit, for an error to be found from it"
            raise self._page.refusal(self._cell(row, "point"), cause)
        if abs(stated - point) > _FURTHEST * abs(point):
            cause = f"{quoted(cell.text)} is over 10 % from its point; check the units of both"
            raise self._page.refusal(cell, cause)
        return stated - point

    def _point_name(self, cell: Cell) -> tuple[str, float | None, float | None]:
        """Return a point's name, its number if it is one, and its litres if that has a unit."""
        if not cell.text:
            raise self._page.refusal(cell, "the point is missing")
        numeral = numeral_in(cell.text)
        is_name = numeral is None or (numeral.unit and not units.VOLUME.find(numeral.unit))
        if is_name and cell.kind != DATE:
            return cell.text, None, None
        read = self._numbers.read(cell)
        number, unit = float(read.digits), units.VOLUME.find(read.unit or self._units["point"])
        if not abs(number) < _LARGEST:
            raise self._page.refusal(cell, f"{quoted(cell.text)} is too large")
        if unit is None:
            return cell.text, number, None
        return f"{read.digits} {unit.symbol}", number, unit.to_base(number)

    def _amount(self, row: int, role: str) -> tuple[float, units.Unit]:
        cell = self._cell(row, role)
        if not cell.text:
            raise self._page.refusal(cell, f"the {role} is missing")
        read = self._numbers.read(cell)
        written = read.unit or self._units[role]
        unit = units.VOLUME.find(written) or units.RATIO.find(written)
        if not written:
            cause = 'has no unit; write it in the cell, or in the heading like "error (L)"'
        elif unit is None:
            cause = f"is in {quoted(written)}, where a unit of volume or % is due"
        elif read.plus_minus and role != "uncertainty":
            cause = "must have one sign, not ±"
        elif not abs(float(read.digits)) < _LARGEST:
            cause = "is too large"
        else:
            return unit.to_base(float(read.digits)), unit
        raise self._page.refusal(cell, f"{quoted(cell.text)} {cause}")


def _shown_unit(name: str) -> units.Unit:
    return units.VOLUME.find(name.partition(" ")[2]) or units.LITRE
