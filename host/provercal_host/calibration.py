"""A computed calibration, from a data sheet or from a controller's record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypedDict

from provercal_core import SheetError
from provercal_core.calculation import evaluate, read_sheet
from provercal_core.results import checks
from provercal_core.results.evaluation import Evaluation, main_volume
from provercal_core.rounding import trimmed
from provercal_core.schema.quantities import NECK_READING
from provercal_core.schema.sheet import Sheet
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_core.units import Unit

if TYPE_CHECKING:
    from provercal_core.results.types import CheckName, Result, VolumeResult


class VolumeAtReading(TypedDict):
    """The prover's volume at one reading of its neck."""

    reading_L: float
    volume_L: float


@dataclass
class Calibration:
    """A sheet with its result, and where the sheet came from."""

    sheet: Sheet
    result: "Result"
    evaluation: Evaluation  # the models behind the result
    record_name: str = ""  # empty for a sheet that is not in a record
    signed_record: bytes = b""
    journal: Sequence[object] = ()  # the record's
    taken_from_register: list[str] = field(default_factory=list)  # a line for each thing filled in
    provenance: list[str] = field(default_factory=list)  # sentences on where the data came from
    review_stops: list[str] = field(default_factory=list)  # why the review would stop an issue
    converted_prover: Prover | None = None  # the prover in other units, for `--units`

    @staticmethod
    def from_sheet(sheet: Sheet) -> "Calibration":
        """Compute a sheet that is already read. Raises SheetError if it is refused."""
        evaluation = evaluate(sheet)
        result = evaluation.result()
        if "undecided" in (result.get("conformity"), result.get("as_found", {}).get("conformity")):
            from provercal_core.results.advice import add_advice  # most verdicts need none

            add_advice(evaluation, result)
        return Calibration(sheet, result, evaluation)

    @staticmethod
    def from_json(written: Mapping[str, object]) -> "Calibration":
        """Read and compute a sheet, as JSON or TOML gives it."""
        return Calibration.from_sheet(read_sheet(written))

    def resolved_sheet(self) -> dict[str, object]:
        """Return the sheet as JSON, in canonical form and with the defaults that it took."""
        return self.sheet.to_json(with_defaults=True)

    @property
    def main_volume(self) -> "VolumeResult":
        """The volume that the checks and the conformity are about."""
        return main_volume(self.result)

    @property
    def failed_checks(self) -> list["CheckName"]:
        return checks.failed(self.result["checks"])

    @property
    def simulated(self) -> bool:
        return self.sheet.job.simulated

    @property
    def nominal_l(self) -> float:
        return self.sheet.prover.nominal.value

    @property
    def volume_unit(self) -> Unit:
        """The unit in which reports show volumes."""
        return (self.converted_prover or self.sheet.prover).unit

    @property
    def reading_unit(self) -> Unit:
        """The unit in which reports show neck readings, and errors on the neck."""
        return (self.converted_prover or self.sheet.prover).reading_unit

    def volume_at(self, typed_reading: str) -> VolumeAtReading:
        """Find the volume at a neck reading, from the line that was fitted to the neck.

        Raises SheetError for a reading far outside the calibrated part of the neck.
        """
        from provercal_core.results.neck import volume_at

        reading = self.sheet.prover.litres(read_alone(NECK_READING, typed_reading, "reading"))
        if "neck" not in self.result:
            raise SheetError("", "this sheet has no calibration of the neck scale")
        neck = self.result["neck"]
        lowest, highest = min(neck["readings_L"]), max(neck["readings_L"])
        margin = (highest - lowest) / 4
        if not lowest - margin <= reading <= highest + margin:
            low, high = (trimmed(end, self.reading_unit, 4) for end in (lowest, highest))
            raise SheetError("", f"the neck was calibrated only from {low} to {high}")
        return {"reading_L": reading, "volume_L": volume_at(neck, self.nominal_l, reading)}
