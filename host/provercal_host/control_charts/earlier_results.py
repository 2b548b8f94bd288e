"""Reads a spreadsheet of a lab's old results, from which its control charts can start."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from pathlib import Path

from provercal_core import SheetError, units
from provercal_core.errors import quoted
from provercal_core.methods import METHODS
from provercal_core.results import checks
from provercal_core.schema import kinds, quantities
from provercal_core.schema.table import read_alone
from provercal_core.uncertainty import series
from provercal_host.archive.chart_notes import EarlierResult
from provercal_host.archive.summaries import match_key
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.parsing.dates import DateReader
from provercal_host.spreadsheets.cells import DATE, Cell, Worksheet, plain_words
from provercal_host.spreadsheets.numbers import NumberReader
from provercal_host.spreadsheets.reading import read_worksheets

_HEADING = re.compile(
    r"(?P<role>date|prover|method|place|nominal(?: volume)?|"
    r"runs|run \d+|mean|sd|standard deviation)"
    r"\b[ ,/]*[(\[]?(?:in (?=\D))?(?P<unit>[^()\[\]]*)[)\]]?",
    re.IGNORECASE,
)
_SAME_ROLE = {"nominal volume": "nominal", "standard deviation": "sd"}
_UNUSED = ("", "n a")  # as `plain_words` gives a dash, and N/A
_MOST_RUNS = 100


def read_earlier_results(path: Path, today: date) -> list[EarlierResult]:
    pages = read_worksheets(read_bytes(path), path, lambda text: _heading(text) is not None)
    results = []
    for page in pages:
        header = next((row for row in sorted(page.rows) if _is_header(page, row)), None)
        if header is not None:
            results += _ResultsTable(page, header, today).results()
    if not results:
        raise Refusal(
            f"{path}: has no rows under the headings date, prover and nominal, with either "
            "run 1, run 2 and so on, or runs, mean and sd"
        )
    seen: Counter[str] = Counter()
    for number, result in enumerate(results):
        seen[match_key(result.name)] += 1
        if (count := seen[match_key(result.name)]) > 1:
            results[number] = replace(result, name=f"{result.name}/{count}")
    return results


def _heading(text: str) -> tuple[str, str] | None:
    """Return the role of the column with this heading, and its unit. None if it has no role."""
    found = _HEADING.fullmatch(" ".join(text[:200].replace("_", " ").split()))
    if not found or (found["unit"].strip() and not units.VOLUME.find(found["unit"])):
        return None
    role = found["role"].lower()
    return _SAME_ROLE.get(role, role), found["unit"].strip()


def _is_header(page: Worksheet, row: int) -> bool:
    roles = {found[0] for cell in page.rows[row].values() if (found := _heading(cell.text))}
    return {"date", "prover", "nominal"} <= roles


class _ResultsTable:
    """The table under one row of headings."""

    def __init__(self, page: Worksheet, header: int, today: date) -> None:
        self._page, self._header, self._today = page, header, today.isoformat()
        self._columns: dict[str, tuple[int, str]] = {}
        for cell in page.rows[header].values():
            if found := _heading(cell.text):
                if found[0] in self._columns:
                    raise page.refusal(cell, f"a second column of {found[0]}")
                self._columns[found[0]] = cell.column, found[1]
        self._rows = [row for row in sorted(page.rows) if row > header]
        texts = ("date", "prover", "method", "place")
        numeric = [role for role in self._columns if role not in texts]
        self._numbers = NumberReader(
            page, (self._cell(r, role) for r in self._rows for role in numeric)
        )
        self._calendar = DateReader(self._cell(row, "date").text for row in self._rows)

    def results(self) -> list[EarlierResult]:
        used = [row for row in self._rows if any(self._has(row, role) for role in self._columns)]
        return [self._result(row) for row in used]

    def _result(self, row: int) -> EarlierResult:
        fields_in_header = self._page.comma_fields.get(self._header, 0)
        self._page.refuse_split_numbers(row, fields_in_header)
        day, prover = self._date(row), self._text(row, "prover")
        nominal, unit = self._volume(row, "nominal")
        method = self._choice(row, "method", list(METHODS), "transfer")
        place = self._choice(row, "place", ["field", "laboratory"], "laboratory")
        name = f"{prover}/{day}"
        figures = self._run_statistics(row, nominal)
        return EarlierResult(name, day, prover, method, place, unit.name, nominal, *figures)

    def _run_statistics(
        self, row: int, nominal: float
    ) -> tuple[int, float | None, float | None, float | None]:
        """Return the number of runs, their mean, their standard deviation and their range."""
        roles = [role for role in self._columns if role[-1].isdigit() and self._has(row, role)]
        if runs := [self._plausible_volume(row, role, nominal) for role in roles]:
            if len(runs) == 1:
                return 1, runs[0], None, None
            sd = series.standard_deviation(runs)
            return len(runs), series.mean(runs), sd, series.spread(runs)
        mean = self._plausible_volume(row, "mean", nominal) if self._has(row, "mean") else None
        if not self._has(row, "sd"):
            if mean is None:
                raise self._page.refusal(self._cell(row, "prover"), "has no run, mean or sd")
            return 1, mean, None, None
        cell = self._required(row, "runs")
        count, sd = float(self._numbers.read(cell).digits), self._volume(row, "sd")[0]
        if not (count.is_integer() and 2 <= count <= _MOST_RUNS):
            raise self._page.refusal(cell, f"an sd needs a whole number of 2 to {_MOST_RUNS} runs")
        if not checks.is_plausible(nominal + sd, nominal):
            raise self._page.refusal(self._cell(row, "sd"), "is over 2 % of the nominal volume")
        return int(count), mean, sd, sd * 2**0.5 if count == 2 else None

    def _plausible_volume(self, row: int, role: str, nominal: float) -> float:
        volume = self._volume(row, role)[0]
        if not checks.is_plausible(volume, nominal):
            cause = "is over 2 % from the nominal volume; give the volume, not its error"
            raise self._page.refusal(self._cell(row, role), cause)
        return volume

    def _volume(self, row: int, role: str) -> tuple[float, units.Unit]:
        cell = self._required(row, role)
        number = self._numbers.read(cell)
        unit = number.unit or self._columns[role][1]
        if not unit:
            raise self._page.refusal(cell, f'needs a unit, here or in its heading: "{role} (gal)"')
        kind = quantities.VOLUME_UNCERTAINTY if role == "sd" else quantities.VOLUME
        try:
            volume = read_alone(kind, f"{number.digits} {unit}", "volume")
            return volume.value, volume.unit
        except SheetError as error:
            raise self._page.refusal(cell, error.cause) from None

    def _date(self, row: int) -> str:
        cell = self._required(row, "date")
        try:
            day = (cell.text if cell.kind == DATE else self._calendar.iso(cell.text))[:10]
            read_alone(kinds.DATE, day)
        except SheetError as error:
            raise self._page.refusal(cell, error.cause) from None
        except ValueError as error:
            raise self._page.refusal(cell, str(error)) from None
        if day > self._today:
            raise self._page.refusal(cell, f"{day} is in the future")
        return day

    def _text(self, row: int, role: str) -> str:
        cell = self._required(row, role)
        try:
            return read_alone(kinds.NAME, cell.text)
        except SheetError as error:
            raise self._page.refusal(cell, error.cause) from None

    def _choice(self, row: int, role: str, choices: list[str], default: str) -> str:
        if not self._has(row, role):
            return default
        cell = self._cell(row, role)
        if (chosen := plain_words(cell.text).replace(" ", "-")) not in choices:
            raise self._page.refusal(
                cell, f"{quoted(cell.text)} is not one of: {', '.join(choices)}"
            )
        return chosen

    def _required(self, row: int, role: str) -> Cell:
        if role not in self._columns:
            raise self._page.refusal(Cell(self._header, 0), f"a column of {role} is missing")
        if not self._has(row, role):
            raise self._page.refusal(self._cell(row, role), f"the {role} is missing")
        return self._cell(row, role)

    def _has(self, row: int, role: str) -> bool:
        return role in self._columns and plain_words(self._cell(row, role).text) not in _UNUSED

    def _cell(self, row: int, role: str) -> Cell:
        return self._page.at(row, self._columns[role][0])
