"""An LPG prover, at its reference pressure: NIST SOP 21."""

import math

from provercal_core import water
from provercal_core.errors import SheetError
from provercal_core.legacy import checks, deviations, fields, vessels
from provercal_core.legacy.budget import EXACT, RECTANGULAR, TRIANGULAR, Errors
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.methods.transfer import TransferRun
from provercal_core.legacy.sheet import Sheet
from provercal_core.legacy.table import Table
from provercal_core.legacy.volumes import Volume
from provercal_core.rounding import Rounding, trimmed
from provercal_core.uncertainty import fits, series
from provercal_core.uncertainty.numbers import total, value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from provercal_core.uncertainty.numbers import Number

SAME_PRESSURE_KPA = 0.1  # so that 689.5 kPa is 100 psig
_KEYS = "reference_pressure working_pressure lower_neck_diameter lower_scale_moved "


def thermal_rise(sheet: Sheet, litres: float, from_celsius: float, to_celsius: float) -> float:
    """How far `litres` of water, as the neck shows it at `from_celsius`, rises on the neck."""
    return litres * value_of(_swelling(sheet, from_celsius, to_celsius, EXACT))


def _swelling(sheet: Sheet, before: "Number", after: "Number", errors: Errors) -> "Number":
    """The water's relative growth, less the prover's."""
    u = sheet.settings.value("expansion")
    held = [
        sheet.water_density(t) * sheet.prover.thermal_factor(t, u, errors) for t in (before, after)
    ]
    return held[0] / held[1] - 1


class Readings:
    """Readings of the upper neck that should agree, and the well's temperature at each, if any."""

    def __init__(self) -> None:
        self.readings: list[float] = []
        self.temperatures: list[float] = []
        self.rises: list[float] = []  # since the run

    def find_rises(self, run: TransferRun, litres: float) -> None:
        rises = [thermal_rise(run.sheet, litres, run.temperature, t) for t in self.temperatures]
        self.rises = rises or [0.0] * len(self.readings)

    @property
    def corrected(self) -> "list[float]":
        """The readings, brought back to the run's temperature."""
        return [reading - rise for reading, rise in zip(self.readings, self.rises)]


class PressurePoint(Readings):
    """All the readings at one pressure of the prover's own gauge."""

    def __init__(self, pressure: float) -> None:
        super().__init__()
        self.pressure = pressure
        self.transducer: list[float] = []

    @property
    def level(self) -> float:
        return series.mean(self.corrected)


class PressureTest:
    """The `[lpg]` table: what was read on the water of the last run."""

    def __init__(self, table: Table, run: TransferRun) -> None:
        table.allow(_KEYS + "readings as_found_readings as_found_temperatures as_found_uncertainty")
        self._run = run
        self._prover, self._settings = run.sheet.prover, run.sheet.settings
        self.reference = table.quantity("reference_pressure", fields.TEST_PRESSURE, "100 psig")
        table.optional("working_pressure", fields.TEST_PRESSURE)
        self.points = _points(table, self._prover.on_neck)
        self._at_reference = self._point_at(self.reference, table)
        self.found = _as_found(table, self._prover.on_neck, bool(self._at_reference.temperatures))
        self._water = value_of(run.water(EXACT))
        self._groups = [self.found] + list(self.points)
        for group in self._groups:
            group.find_rises(run, self._water)
        self._as_found_u = table.optional("as_found_uncertainty", fields.VOLUME_UNCERTAINTY)
        self.lower_moved = table.optional("lower_scale_moved", fields.SCALE_MOVE) or 0.0
        self._litres_per_mm = 0.0
        if table.has("lower_neck_diameter") or self.lower_moved:
            self._litres_per_mm = litres_per_mm(
                table.quantity("lower_neck_diameter", fields.DIAMETER)
            )
        self.compressibility = self._compression(self._prover.reference_temperature)

    def as_left(self, errors: Errors) -> "Number":
        volume = self._volume(self._at_reference, errors)
        if not self.lower_moved:
            return volume
        u = self._settings.value("lower_scale_move")
        moved = self.lower_moved + errors.common("move of the lower scale", u, "mm", RECTANGULAR)
        return volume - self._litres_per_mm * moved

    def as_found(self, errors: Errors) -> "Number":
        volume = self._volume(self.found if self.found.readings else self._at_reference, errors)
        if not self._as_found_u:
            return volume
        return volume + errors.common("readings worked back", self._as_found_u, "L", RECTANGULAR)

    def part(self) -> "dict[str, Any]":
        nominal, at = self._prover.nominal, self._at_reference
        error = value_of(self.as_left(EXACT)) - nominal
        part: dict[str, Any] = {
            "compressibility_L": self.compressibility,
            "set_reading_L": self._water - nominal - self.compressibility + at.rises[-1],
            "table": [self._row(point, error) for point in self.points],
        }
        if at.temperatures:
            part["drift_L"] = series.mean(at.rises)
            part["warming_K"] = series.mean(at.temperatures) - self._run.temperature
        if self._litres_per_mm:
            part["lower_scale_move_mm"] = error / self._litres_per_mm  # SOP 21 equation 4
        pressures = [point.pressure for point in self.points]
        line = fits.Line(pressures, [row["correction_L"] for row in part["table"]])
        if checks.within(max(map(abs, line.residuals)), checks.AGREEMENT * nominal / 2):
            part["line"] = {"intercept_L": line.intercept, "slope_L_per_kPa": line.slope}
        return part

    def agreement(self) -> "checks.Check":
        """SOP 21 2.4.5.2 and 2.4.6.3."""
        groups = [group.corrected for group in self._groups]
        spreads = [series.spread(group) for group in groups if len(group) > 1]
        if not spreads:
            return checks.check(True, "No pressure was read twice, so nothing was compared.")
        limit = checks.AGREEMENT * self._prover.nominal
        shown = Rounding(self._prover.reading_unit, limit, 3)
        return checks.check(
            checks.within(max(spreads), limit),
            f"Readings at one pressure differ by up to {shown.text(max(spreads))}; "
            + f"the limit is {shown.text(limit)} (0.02 % of nominal).",
        )

    def _volume(self, read: Readings, errors: Errors) -> "Number":
        """The nominal volume plus Lc of SOP 21 equation 3."""
        u_gauge = self._settings.value("gauge")
        misread = errors.common("reading of the pressure gauge", u_gauge, "kPa", TRIANGULAR)
        # The procedure takes the water at the reference temperature, whatever it really is.
        u = abs(self._compression(self._run.temperature) - self.compressibility) / math.sqrt(3)
        compressed = self.compressibility + errors.common(
            "compressibility of the water", u, "L", RECTANGULAR
        )
        litres = self._run.water(errors)
        if read.temperatures:
            litres = litres * (1 + self._mean_swelling(read.temperatures, errors))
        volume = self._run.volume_of(litres, series.mean(read.readings), errors)
        return volume - compressed - self._slope() * misread

    def _mean_swelling(self, temperatures: "list[float]", errors: Errors) -> "Number":
        """The thermometer's own error is the run's. The well's is on top of that."""
        own = self._settings.temperature_error("prover", errors)
        u = self._settings.value("well_temperature")
        well = own + errors.common("water temperature in the well", u, "degC", RECTANGULAR)
        sheet, start = self._run.sheet, self._run.temperature + own
        swellings = [_swelling(sheet, start, t + well, errors) for t in temperatures]
        return total(swellings) / len(swellings)

    def _compression(self, t: float) -> float:
        return self._prover.nominal * value_of(water.compressibility(t)) * self.reference

    def _slope(self) -> float:
        """Of the level against pressure, between the neighbours of the reference pressure."""
        at = self.points.index(self._at_reference)
        low, high = self.points[max(at - 1, 0)], self.points[min(at + 1, len(self.points) - 1)]
        return (high.level - low.level) / (high.pressure - low.pressure)

    def _row(self, point: PressurePoint, error: float) -> "dict[str, float]":
        """SOP 21 equation 7."""
        released = self.compressibility * (self.reference - point.pressure) / self.reference
        correction = self._at_reference.level - point.level + released
        row = {
            "pressure_kPa": point.pressure,
            "correction_L": correction,
            "error_L": error + correction,
        }
        if point.transducer:
            row["gauge_error_kPa"] = point.pressure - series.mean(point.transducer)
        return row

    def _point_at(self, pressure: float, table: Table) -> PressurePoint:
        for point in self.points:
            if abs(point.pressure - pressure) < SAME_PRESSURE_KPA:
                return point
        unit = table.tables("readings", 200)[0].unit("pressure", fields.GAUGE_PRESSURE)
        raise table.error(
            "readings", "none is at the reference pressure, " + trimmed(pressure, unit)
        )


def litres_per_mm(diameter_mm: float) -> float:
    return math.pi * diameter_mm**2 / 4e6


def _points(table: Table, on_neck: fields.Field) -> "list[PressurePoint]":
    points: list[PressurePoint] = []
    keys = "pressure reading transducer temperature"
    entries = [entry.allow(keys) for entry in table.tables("readings", 200)]
    in_well = any(entry.has("temperature") for entry in entries)
    for entry in entries:
        pressure = entry.quantity("pressure", fields.GAUGE_PRESSURE)
        same = [point for point in points if abs(point.pressure - pressure) < SAME_PRESSURE_KPA]
        point = same[0] if same else PressurePoint(pressure)
        points += [] if same else [point]
        point.readings.append(entry.quantity("reading", on_neck))
        if in_well:
            if not entry.has("temperature"):
                raise entry.error("temperature", "is missing; give it at every reading, or at none")
            point.temperatures.append(entry.quantity("temperature", fields.WATER_TEMPERATURE))
        if entry.has("transducer"):
            point.transducer.append(entry.quantity("transducer", fields.SENSED_PRESSURE))
    if len(points) < 2:
        raise table.error("readings", "are needed at two or more pressures")
    return sorted(points, key=lambda point: point.pressure)


def _as_found(table: Table, on_neck: fields.Field, in_well: bool) -> Readings:
    found, key = Readings(), "as_found_temperatures"
    if table.has("as_found_readings"):
        found.readings = table.quantities("as_found_readings", on_neck, 20)
    if not (in_well and found.readings):
        if table.has(key):
            lacking = "a temperature at each of the readings" if found.readings else ""
            raise table.error(key, "needs " + (lacking or "as_found_readings") + " to go with it")
        return found
    if not table.has(key):
        raise table.error(key, "is missing; the other readings have temperatures")
    found.temperatures = table.quantities(key, fields.WATER_TEMPERATURE, 20)
    given, due = len(found.temperatures), len(found.readings)
    if given != due:
        raise table.error(key, f"has {given}, and as_found_readings has {due}; give one for each")
    return found


def evaluate(sheet: Sheet) -> Evaluation:
    sheet.prover.require_neck("an LPG prover is read on its upper neck")
    sheet.prover.emptying = vessels.BOTTOM_ZERO
    every_run = [TransferRun(table, sheet) for table in sheet.run_tables()]
    for run in every_run:
        if run.table.has("points") or run.table.has("into_dry"):
            raise SheetError(run.table.place, "an LPG run has no points, and is never into_dry")
        if run.adjusted_reading is not None:
            raise run.table.error(
                "adjusted_reading", "under pressure, give lpg's as_found_readings"
            )
    if every_run[-1].excluded:
        raise every_run[-1].table.error(
            "excluded", "the pressure readings need the last run's water"
        )
    counted = [run for run in every_run if not run.excluded]
    at_zero = [value_of(run.volume_by(run.reading)(EXACT)) for run in counted]
    test = PressureTest(sheet.table.table("lpg"), every_run[-1])

    evaluation = Evaluation(sheet, every_run)
    evaluation.volumes["delivered"] = Volume(sheet, [test.as_left], every_run[-1:])
    if test.found.readings or test.lower_moved:
        evaluation.volumes["as_found"] = Volume(sheet, [test.as_found], every_run[-1:])
    for volume in evaluation.volumes.values():
        volume.other_runs = at_zero  # which serve repeatability only
    evaluation.deviations = deviations.listed(sheet, every_run, deviations.SOP_21_AIR)
    evaluation.check_runs(counted, at_zero)
    evaluation.checks["drop_limit"] = checks.drop_limit(max(len(run.drops) for run in counted))
    evaluation.checks["pressure_agreement"] = test.agreement()
    if all(len(point.readings) == 1 for point in test.points):
        evaluation.deviations.append("The readings were not repeated on the way down.")
    evaluation.parts["lpg"] = test.part()
    return evaluation
