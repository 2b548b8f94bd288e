"""A computed calibration, from a typed sheet or from a controller's record."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from provercal_core import SheetError
from provercal_core.legacy import calculation, checks, fields, neck
from provercal_core.legacy.evaluation import main_volume
from provercal_core.legacy.runs import Run
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import root
from provercal_core.rounding import trimmed


@dataclass
class Calibration:
    sheet: Sheet
    runs: Sequence[Run]  # all, counted or not
    entries: dict[str, Any]  # the sheet as text, canonical and with its defaults
    result: dict[str, Any]
    name: str = ""  # of its record, if it has one
    taken: list[str] = field(default_factory=list)  # what the lab filled in on a typed sheet
    signed: bytes = b""  # that record, as it was signed
    journal: list[Any] = field(default_factory=list)  # of that record
    provenance: list[str] = field(default_factory=list)
    overridden: list[str] = field(default_factory=list)  # what its review would stop an issue for

    @staticmethod
    def of(typed: dict[str, Any]) -> "Calibration":
        evaluation = calculation.evaluate(typed)
        result = evaluation.result()
        return Calibration(evaluation.sheet, evaluation.runs, evaluation.sheet.resolved(), result)

    @property
    def main(self) -> dict[str, Any]:
        return main_volume(self.result)

    @property
    def reference_pressure(self) -> float:
        """In kPa above the atmosphere: zero but for an LPG prover."""
        lpg = root(self.entries.get("lpg", {}))
        return lpg.optional("reference_pressure", fields.GAUGE_PRESSURE) or 0.0

    def volume_at(self, typed_reading: str) -> dict[str, float]:
        """By the neck's line, which holds only about as far as the neck was calibrated."""
        reading = root({"reading": typed_reading}).quantity("reading", self.sheet.prover.on_neck)
        if "neck" not in self.result:
            raise SheetError("", "this sheet has no calibration of the neck scale")
        prover, readings = self.sheet.prover, self.result["neck"]["readings_L"]
        margin = (max(readings) - min(readings)) / 4
        if not min(readings) - margin <= reading <= max(readings) + margin:
            low, high = (
                trimmed(end, prover.reading_unit, 4) for end in (min(readings), max(readings))
            )
            raise SheetError("", f"the neck was calibrated only from {low} to {high}")
        return {
            "reading_L": reading,
            "volume_L": neck.volume_at(self.result["neck"], prover.nominal, reading),
        }

    @property
    def failed_checks(self) -> list[str]:
        return checks.failed(self.result["checks"])

    @property
    def simulated(self) -> bool:
        return bool(self.entries["job"].get("simulated"))
