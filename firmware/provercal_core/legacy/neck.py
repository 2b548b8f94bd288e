"""The neck scale: its intervals (SOP 21 2.4.3, SOP 15 2.3.6) and its line (SP 250-72 4.3, 6)."""

import math

from provercal_core.legacy import checks, fields
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table
from provercal_core.rounding import Rounding
from provercal_core.uncertainty import fits, series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

INTERVAL_LIMIT = 0.005  # of the graduated volume


def sphere_litres(diameter_mm: float) -> float:
    return math.pi * diameter_mm**3 / 6e6


class Neck:
    """The `[neck]` table: known volumes of water added, or displaced by spheres."""

    def __init__(self, table: Table, sheet: Sheet) -> None:
        table.allow("start additions graduated_volume standard")
        self._prover = sheet.prover
        sheet.prover.require_neck("there is no neck scale to verify")
        if table.has("standard"):
            sheet.standards.named_in(table)
        self.readings = [table.quantity("start", sheet.prover.on_neck)]
        self.volumes: list[float] = []
        for addition in table.tables("additions", 100):
            if addition.has("sphere"):
                diameter = addition.allow("sphere reading").quantity("sphere", fields.DIAMETER)
                self.volumes.append(sphere_litres(diameter))
            else:
                self.volumes.append(
                    addition.allow("volume reading sphere").quantity("volume", fields.VOLUME)
                )
            self.readings.append(addition.quantity("reading", sheet.prover.on_neck))
            if self.readings[-1] - self.readings[-2] < fields.VOLUME.low:
                raise addition.error("reading", "must be above the reading before it")
        if not self.volumes:
            raise table.error("additions", "the neck needs at least one addition")
        span = self.readings[-1] - self.readings[0]
        self.nscv = sum(self.volumes) / span
        self.graduated = table.optional("graduated_volume", sheet.prover.neck_span) or span
        self.interval_errors = [
            volume - (after - before)
            for volume, before, after in zip(self.volumes, self.readings, self.readings[1:])
        ]

    def corrections(self, error_at_zero: float) -> "list[tuple[float, float]]":
        """Additions give only differences, so their line is put through the stated error."""
        relative = [sum(self.interval_errors[:count]) for count in range(len(self.readings))]
        offset = error_at_zero - fits.Line(self.readings, relative).intercept
        return [(reading, each + offset) for reading, each in zip(self.readings, relative)]

    def check(self) -> "checks.Check":
        worst, limit = max(map(abs, self.interval_errors)), INTERVAL_LIMIT * self.graduated
        shown = Rounding(self._prover.reading_unit, limit, 3)
        return checks.check(
            not checks.within(limit, worst),
            f"The largest error of an interval is {shown.text(worst)}; "
            + f"it must be under {shown.text(limit)} (0.5 % of the graduated volume).",
        )


def add_neck(evaluation: Evaluation) -> None:
    sheet = evaluation.sheet
    part: dict[str, Any] = {}
    levels = list(evaluation.point_corrections)
    if sheet.table.has("neck"):
        neck = Neck(sheet.table.table("neck"), sheet)
        evaluation.checks["neck_scale"] = neck.check()
        levels += neck.corrections(evaluation.main.value - sheet.prover.nominal)
        part = {
            "nscv": neck.nscv,
            "graduated_volume_L": neck.graduated,
            "interval_errors_L": neck.interval_errors,
        }
    readings = [reading for reading, _ in evaluation.run_corrections + levels]
    if not levels or series.spread(readings) < fields.VOLUME.low:
        return
    corrections = [correction for _, correction in evaluation.run_corrections + levels]
    line = fits.Line(readings, corrections)
    part.setdefault("nscv", 1 + line.slope)
    part["line"] = {"intercept_L": line.intercept, "slope": line.slope}
    part["readings_L"], part["corrections_L"] = readings, corrections
    if len(readings) > 2:
        part["residual_sd_L"] = line.residual_sd()
    evaluation.parts["neck"] = part


def volume_at(neck: "dict[str, Any]", nominal: float, reading: float) -> float:
    """SP 250-72 equation 18, with the reading itself, which its print leaves out."""
    correction: float = neck["line"]["intercept_L"] + neck["line"]["slope"] * reading
    return nominal + reading + correction
