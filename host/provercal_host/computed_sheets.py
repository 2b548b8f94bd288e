"""Computes the sheets of a file. In a file with several, a refused one costs no other."""

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from provercal_core.calculation import read_sheet
from provercal_core.schema.sheet import Sheet
from provercal_host.archive import Archive
from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal
from provercal_host.parsing.sheets import SheetFile
from provercal_host.register import Register
from provercal_host.sheet_completion import CompletedSheet, complete

if TYPE_CHECKING:
    from provercal_host.forms.measures import Measure

MeasureStatus = Literal["computed", "rejected", "not_done", "refused"]
_MOST_NAMED = 10  # measures, after one refusal


@dataclass(frozen=True)
class ComputedSheet:
    """A sheet that was completed and read. A measure that the crew rejected has no calibration."""

    file: SheetFile
    completed: CompletedSheet
    sheet: Sheet  # without its runs, if the measure was rejected
    calibration: Calibration | None


@dataclass
class MeasureOutcome:
    """What became of one measure. With neither field it was not done."""

    measure: "Measure"
    computed: ComputedSheet | None = None
    refusal: str = ""
    record: str = ""  # after an import: its record, or the one that it was refused for

    @property
    def status(self) -> MeasureStatus:
        if self.refusal:
            return "refused"
        if self.computed is None:
            return "not_done"
        return "computed" if self.computed.calibration else "rejected"


@dataclass
class ComputedMeasures:
    """The outcomes of all of a file's measures, in order."""

    measures: list[MeasureOutcome] = field(default_factory=list)

    @property
    def sheets(self) -> list[ComputedSheet]:
        return [each.computed for each in self.measures if each.computed]

    def refusals(self) -> list[str]:
        """Return each message once, with the measures that it holds back."""
        names: dict[str, list[str]] = {}
        for each in (each for each in self.measures if each.refusal):
            names.setdefault(each.refusal, []).append(each.measure.serial)
        return [message + _held_back(serials) for message, serials in names.items()]


def compute_file(
    file: SheetFile, register: Register | None, archive: Archive | None
) -> ComputedSheet:
    """Complete and compute a sheet. A refusal names the file, and on a form also the cell."""
    with file.refusals():
        if file.measure and file.measure.row:
            from provercal_host.forms.batch.completion import complete_row

            completed = complete_row(file, register, archive)
        else:
            completed = complete(file.written, register, archive)
        if file.measure and file.measure.rejected_because:  # its last run may have been cut short
            without_runs = {key: value for key, value in completed.sheet.items() if key != "run"}
            return ComputedSheet(file, completed, read_sheet(without_runs), None)
        calibration = Calibration.from_json(completed.sheet)
    calibration.taken_from_register = completed.taken
    return ComputedSheet(file, completed, calibration.sheet, calibration)


def calibration_from_file(
    file: SheetFile, register: Register | None, archive: Archive | None
) -> Calibration:
    """Compute a sheet, for a command that needs its result."""
    calibration = compute_file(file, register, archive).calibration
    if calibration is None:
        assert file.measure is not None
        cause = f"{file.measure.name} was rejected ({file.measure.rejected_because})"
        raise Refusal(f"{file.path}: {file.measure.place}: {cause}; it has no result")
    return calibration


def compute_measures(
    measures: "list[Measure]", register: Register | None, archive: Archive | None
) -> ComputedMeasures:
    batch = ComputedMeasures([MeasureOutcome(each) for each in measures])
    for outcome in batch.measures:
        try:
            if outcome.measure.form or outcome.measure.refusal:
                outcome.computed = compute_file(SheetFile.of(outcome.measure), register, archive)
        except Refusal as refusal:
            outcome.refusal = str(refusal)
    _refuse_unused_common_values(batch, register)
    return batch


def _refuse_unused_common_values(batch: ComputedMeasures, register: Register | None) -> None:
    """A common value that the register replaces in every row was typed in vain."""
    from provercal_host.forms.batch.completion import keys_from_the_register

    rows: dict[str, list[MeasureOutcome]] = {}
    for outcome in (each for each in batch.measures if each.computed and each.measure.row):
        rows.setdefault(outcome.measure.worksheet.name, []).append(outcome)
    for outcomes in (each for each in rows.values() if len(each) > 1):
        replaced = Counter(k for o in outcomes for k in keys_from_the_register(o.measure, register))
        unused = next((key for key, count in replaced.items() if count == len(outcomes)), "")
        first = outcomes[0].measure
        if unused and first.row:
            cause = (
                f"the register lists every measure with another {unused.replace('_', ' ')}; "
                "change it there, or empty this box"
            )
            refusal = first.worksheet.refusal(first.row.common[f"prover.{unused}"], cause)
            for outcome in outcomes:
                outcome.computed, outcome.refusal = None, str(refusal)


def _held_back(serials: list[str]) -> str:
    if len(serials) > _MOST_NAMED:
        return f" ({len(serials)} measures)"
    named = ", ".join(" ".join(each.split()) for each in serials if each)
    return f" ({named})" if named else ""
