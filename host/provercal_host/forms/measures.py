"""One prover in a file that holds several: a row of a batch form, or a tab of a workbook."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from provercal_core.parsing.text import folded
from provercal_host.errors import Refusal
from provercal_host.forms.box_finder import FoundBox
from provercal_host.forms.filled import FilledForm
from provercal_host.spreadsheets.cells import Cell, Worksheet


@dataclass(frozen=True)
class BatchRow:
    """Where a measure's values came from, for the checks that need the register."""

    serial: Cell
    common: Mapping[str, Cell]  # the filled boxes of the common part that it takes, by their keys
    readings: list[FoundBox]  # its filled neck readings

    @staticmethod
    def of(common: list[FoundBox], own: list[FoundBox], serial: Cell) -> "BatchRow":
        is_reading = ("reading", "adjusted_reading")
        return BatchRow(
            serial,
            {each.key: each.cell for each in common if each.cell.text},
            [each for each in own if each.cell.text and each.key.rpartition(".")[2] in is_reading],
        )


@dataclass
class Measure:
    """With neither a `form` nor a `refusal`, it has no observations: it was not done."""

    serial: str  # empty if the form does not give it
    place: str  # the cell of its serial number, such as `B31` or `Truck 2!C15`
    worksheet: Worksheet
    form: FilledForm | None = None
    row: BatchRow | None = None  # None for a tab
    refusal: Refusal | None = None
    remark: str = ""
    rejected_because: str = ""  # the reason, if every run was set aside

    @property
    def name(self) -> str:
        """What a message calls it."""
        return " ".join(self.serial.split()) or self.place

    @property
    def job(self) -> str:
        """The job number as it was typed, or ""."""
        return str(self.form.sheet.get("job", {}).get("id", "")) if self.form else ""


@cache
def serial_key(serial: str) -> str:
    """Fold a serial number, so that two spellings of it compare equal."""
    return folded(serial).casefold()
