"""A computed calibration, from a data sheet or from a controller's record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

from provercal_core import SheetError
from provercal_core.calculation import evaluate, read_sheet
from provercal_core.legacy import calculation, fields, neck
from provercal_core.legacy import runs as legacy_runs
from provercal_core.legacy import sheet as legacy_sheet
from provercal_core.legacy.table import root
from provercal_core.results import checks
from provercal_core.results.evaluation import Evaluation, main_volume
from provercal_core.results.types import CheckName, Result, VolumeResult
from provercal_core.rounding import trimmed
from provercal_core.schema.sheet import Sheet


@dataclass
class LegacyView:
    """The same calibration through the old reader, for code that has not yet moved off it."""

    sheet: legacy_sheet.Sheet
    runs: Sequence[legacy_runs.Run]
    entries: dict[str, Any]
    result: dict[str, Any]
    main_volume: dict[str, Any]


@dataclass
class Calibration:
    """A sheet with its result, and where the sheet came from."""

    sheet: Sheet
    result: Result
    evaluation: Evaluation  # the models behind the result
    record_name: str = ""  # empty for a sheet that is not in a record
    signed_record: bytes = b""
    journal: Sequence[object] = ()  # the record's
    taken_from_register: list[str] = field(default_factory=list)  # a line for each thing filled in
    provenance: list[str] = field(default_factory=list)  # sentences on where the data came from
    review_stops: list[str] = field(default_factory=list)  # why the review would stop an issue

    @staticmethod
    def from_sheet(sheet: Sheet) -> "Calibration":
        """Compute a sheet that is already read. Raises SheetError if it is refused."""
        evaluation = evaluate(sheet)
        return Calibration(sheet, evaluation.result(), evaluation)

    @staticmethod
    def from_json(written: Mapping[str, object]) -> "Calibration":
        """Read and compute a sheet, as JSON or TOML gives it."""
        return Calibration.from_sheet(read_sheet(written))

    def resolved_sheet(self) -> dict[str, Any]:
        """The sheet as JSON, in canonical form and with the defaults that it took."""
        return self.sheet.to_json(with_defaults=True)

    @property
    def main_volume(self) -> VolumeResult:
        """The volume that the checks and the conformity are about."""
        return main_volume(self.result)

    @property
    def failed_checks(self) -> list[CheckName]:
        return checks.failed(self.result["checks"])

    @property
    def simulated(self) -> bool:
        return self.sheet.job.simulated

    @cached_property
    def legacy(self) -> LegacyView:
        entries = self.resolved_sheet()
        old = calculation.evaluate(entries)
        result, main = cast("dict[str, Any]", self.result), cast("dict[str, Any]", self.main_volume)
        return LegacyView(old.sheet, old.runs, entries, result, main)

    @property
    def reference_pressure(self) -> float:
        """In kPa above the atmosphere: zero but for an LPG prover."""
        lpg = root(self.legacy.entries.get("lpg", {}))
        return lpg.optional("reference_pressure", fields.GAUGE_PRESSURE) or 0.0

    def volume_at(self, typed_reading: str) -> dict[str, float]:
        """By the neck's line, which holds only about as far as the neck was calibrated."""
        reading = root({"reading": typed_reading}).quantity(
            "reading", self.legacy.sheet.prover.on_neck
        )
        if "neck" not in self.legacy.result:
            raise SheetError("", "this sheet has no calibration of the neck scale")
        prover, readings = self.legacy.sheet.prover, self.legacy.result["neck"]["readings_L"]
        margin = (max(readings) - min(readings)) / 4
        if not min(readings) - margin <= reading <= max(readings) + margin:
            low, high = (
                trimmed(end, prover.reading_unit, 4) for end in (min(readings), max(readings))
            )
            raise SheetError("", f"the neck was calibrated only from {low} to {high}")
        return {
            "reading_L": reading,
            "volume_L": neck.volume_at(self.legacy.result["neck"], prover.nominal, reading),
        }
