"""An LPG prover, at its reference pressure: NIST SOP 21.

Its runs are transfers at zero pressure. The last run's water is then read under pressure.
"""

import math

from provercal_core import units, water
from provercal_core.methods.transfer import TransferModel, TransferRun, drop_limit
from provercal_core.models.context import ModelContext
from provercal_core.models.mean_volume import MeanVolume
from provercal_core.results import air_limits, checks, deviations
from provercal_core.results.evaluation import Evaluation
from provercal_core.rounding import Rounding, trimmed
from provercal_core.schema import quantities
from provercal_core.schema.kinds import as_list, list_of, one_or_more
from provercal_core.schema.quantities import Quantity, QuantityKind, VolumeOrShare
from provercal_core.schema.sheet import MOST_RUNS, Sheet
from provercal_core.schema.table import Table, declare, field, reported_field
from provercal_core.schema.vessels import BOTTOM_ZERO, Prover
from provercal_core.uncertainty import series
from provercal_core.uncertainty.budget import EXACT, RECTANGULAR, TRIANGULAR, Errors
from provercal_core.uncertainty.fits import Line
from provercal_core.uncertainty.numbers import total, value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.results.types import Check, LpgResult, PressureRow
    from provercal_core.uncertainty.numbers import Number

SAME_PRESSURE_KPA = 0.1  # so that 689.5 kPa is 100 psig
DEFAULT_REFERENCE_PRESSURE = "100 psig"
TEST_PRESSURE = QuantityKind(
    units.GAUGE_PRESSURE, 10, 10_000, "from 10 kPa to 10 000 kPa", "100 psig"
)
SENSED_PRESSURE = QuantityKind(
    units.GAUGE_PRESSURE, -100, 10_000, "from -100 kPa to 10 000 kPa", "49.2 psig"
)
SCALE_MOVE = QuantityKind(units.LENGTH, -1000, 1000, "within 1000 mm either way", "0.33 in")
_NOT_FOR_LPG = "an LPG run has no points, and is never into_dry"


@declare
class LpgProver(Prover):
    """A closed prover with an upper and a lower neck. It is always emptied to its bottom zero."""

    @property
    def emptied_by(self) -> str:
        return BOTTOM_ZERO


@declare
class LpgRun(TransferRun):
    """A transfer into the LPG prover, read at zero pressure."""

    MISPLACED = {
        "points": _NOT_FOR_LPG,
        "into_dry": _NOT_FOR_LPG,
        "adjusted_reading": "under pressure, give lpg's as_found_readings",
    }


@declare
class PressureReading(Table):
    """One reading of the upper neck, on the last run's water, with the upper scale as left."""

    pressure: Quantity = field(quantities.GAUGE_PRESSURE)
    """Gauge: What the prover's own gauge showed."""
    reading: VolumeOrShare = field(quantities.NECK_READING)
    """Neck reading: Of the upper neck."""
    transducer: Quantity | None = field(SENSED_PRESSURE, default=None)
    """Transducer: What the lab's transducer showed."""
    temperature: Quantity | None = field(quantities.WATER_TEMPERATURE, default=None)
    """Well temperature: Of the water in the thermometer well, to correct for its warming. Give it
    at every reading or at none."""


@declare
class PressureTest(Table):
    """What was read on the last run's water, under pressure."""

    readings: "Sequence[PressureReading]" = field(list_of(PressureReading, 200), default=())
    """Pressure readings: In the order taken, at two or more pressures. One of them must be the
    reference pressure."""
    reference_pressure: Quantity = reported_field(TEST_PRESSURE, default=DEFAULT_REFERENCE_PRESSURE)
    """Reference pressure: The pressure at which the volume is stated."""
    working_pressure: Quantity | None = field(TEST_PRESSURE, default=None)
    """Working pressure: The highest that the prover is rated for."""
    lower_neck_diameter: Quantity | None = field(quantities.DIAMETER, default=None)
    """Lower neck diameter: Its inside diameter. It is needed if the lower scale was moved."""
    lower_scale_moved: Quantity | None = field(SCALE_MOVE, default=None)
    """Lower scale moved up: How far the lower scale was moved; up is positive."""
    as_found_readings: VolumeOrShare | list[VolumeOrShare] | None = field(
        one_or_more(quantities.NECK_READING, 20), default=None
    )
    """As-found readings: At the reference pressure, before the upper scale was moved."""
    as_found_temperatures: Quantity | list[Quantity] | None = field(
        one_or_more(quantities.WATER_TEMPERATURE, 20), default=None
    )
    """As-found temperatures: The well's, one for each as-found reading. They are needed if the
    other readings have temperatures, and refused otherwise."""
    as_found_uncertainty: VolumeOrShare | None = field(
        quantities.UNCERTAINTY_OR_SHARE, default=None
    )
    """As-found uncertainty: A further standard uncertainty, where the as-found readings were
    worked back from later ones."""

    def validate(self) -> None:
        if self.lower_scale_moved and self.lower_scale_moved.value and not self.lower_neck_diameter:
            raise self.missing("lower_neck_diameter")
        in_well = any(each.temperature for each in self.readings)
        for each in self.readings if in_well else ():
            if not each.temperature:
                raise each.error("temperature", "is missing; give it at every reading, or at none")
        key = "as_found_temperatures"
        given, due = len(as_list(self.as_found_temperatures)), len(as_list(self.as_found_readings))
        if given and not (in_well and due):
            lacking = "a temperature at each of the readings" if due else "as_found_readings"
            raise self.error(key, "needs " + lacking + " to go with it")
        if in_well and due and not given:
            raise self.error(key, "is missing; the other readings have temperatures")
        if given and given != due:
            cause = f"has {given}, and as_found_readings has {due}; give one for each"
            raise self.error(key, cause)


@declare
class LpgSheet(Sheet):
    """A calibration of an LPG prover."""

    prover: LpgProver = field(LpgProver)
    """Prover: The vessel that is calibrated."""
    run: "Sequence[LpgRun]" = field(list_of(LpgRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""
    lpg: PressureTest = field(PressureTest)
    """Pressure test: What was read under pressure."""

    @property
    def reference_pressure_kpa(self) -> float:
        return self.lpg.reference_pressure.value

    def evaluate(self) -> Evaluation:
        self.prover.require_neck("an LPG prover is read on its upper neck")
        context = ModelContext(self)
        runs = [TransferModel(run, run.drops, context) for run in self.run]
        if self.run[-1].excluded:
            raise self.run[-1].error("excluded", "the pressure readings need the last run's water")
        counted = [each for each in runs if not each.run.excluded]
        at_zero = [each.exact_volume(each.reading) for each in counted]
        test = PressureTestModel(self.lpg, runs[-1])

        evaluation = Evaluation(runs)
        evaluation.volumes["delivered"] = MeanVolume(context, [test.as_left], runs[-1:])
        if test.found.readings or test.lower_moved:
            evaluation.volumes["as_found"] = MeanVolume(context, [test.as_found], runs[-1:])
        for volume in evaluation.volumes.values():
            volume.other_run_volumes = at_zero  # which serve repeatability only
        evaluation.deviations = deviations.of_runs(runs, air_limits.SOP_21)
        evaluation.check_runs(counted, at_zero)
        evaluation.checks["drop_limit"] = drop_limit(counted)
        evaluation.checks["pressure_agreement"] = test.agreement()
        if all(len(step.readings) == 1 for step in test.steps):
            message = "The readings were not repeated on the way down."
            evaluation.deviations.append(deviations.deviation("pressures_not_repeated", message))
        evaluation.parts["lpg"] = test.result()
        return evaluation


SHEET = LpgSheet


def litres_per_mm(diameter_mm: float) -> float:
    """What a neck of this diameter holds in each millimetre of its height."""
    return math.pi * diameter_mm**2 / 4e6


def thermal_rise(context: ModelContext, litres: float, from_c: float, to_c: float) -> float:
    """How far `litres` of water, as the neck shows it at `from_c`, rises on the neck at `to_c`."""
    return litres * value_of(_swelling(context, from_c, to_c, EXACT))


def _swelling(context: ModelContext, before: "Number", after: "Number", errors: Errors) -> "Number":
    """The water's relative growth between two temperatures, less the prover's."""
    held = [
        context.water_density(t) * context.terms.thermal_factor(context.prover, t, errors)
        for t in (before, after)
    ]
    return held[0] / held[1] - 1


class ReadingsAtPressure:
    """Readings of the upper neck that should agree, and the well's temperature at each, if any."""

    def __init__(self, pressure: float) -> None:
        self.pressure = pressure  # by the prover's own gauge
        self.readings: list[float] = []
        self.temperatures: list[float] = []
        self.transducer: list[float] = []
        self.rises: list[float] = []  # by the water's warming since the run

    @property
    def corrected(self) -> "list[float]":
        """The readings, brought back to the run's temperature."""
        return [reading - rise for reading, rise in zip(self.readings, self.rises)]

    @property
    def level(self) -> float:
        return series.mean(self.corrected)


class PressureTestModel:
    """The volume at the reference pressure, and the correction for each other pressure."""

    def __init__(self, test: PressureTest, run: TransferModel) -> None:
        context, prover = run.context, run.context.prover
        self._test, self._run, self._context = test, run, context
        self.reference = test.reference_pressure.value
        self.steps = _by_pressure(test, prover)
        self._at_reference = self._step_at_reference()
        self.found = ReadingsAtPressure(self.reference)
        self.found.readings = [prover.litres(each) for each in as_list(test.as_found_readings)]
        self.found.temperatures = [each.value for each in as_list(test.as_found_temperatures)]
        self._water = value_of(run.water(EXACT))
        for group in [self.found] + self.steps:
            group.rises = [
                thermal_rise(context, self._water, run.temperature, t) for t in group.temperatures
            ] or [0.0] * len(group.readings)
        self.lower_moved = test.lower_scale_moved.value if test.lower_scale_moved else 0.0
        diameter = test.lower_neck_diameter
        self._litres_per_mm = litres_per_mm(diameter.value) if diameter else 0.0
        self.compressibility = self._compression(prover.reference_temperature.value)

    def as_left(self, errors: Errors) -> "Number":
        volume = self._volume(self._at_reference, errors)
        if not self.lower_moved:
            return volume
        u = self._context.terms.stated.lower_scale_move.value
        moved = self.lower_moved + errors.common("move of the lower scale", u, "mm", RECTANGULAR)
        return volume - self._litres_per_mm * moved

    def as_found(self, errors: Errors) -> "Number":
        volume = self._volume(self.found if self.found.readings else self._at_reference, errors)
        stated = self._test.as_found_uncertainty
        if not (stated and (u := self._context.prover.litres(stated))):
            return volume
        return volume + errors.common("readings worked back", u, "L", RECTANGULAR)

    def result(self) -> "LpgResult":
        nominal, at = self._context.nominal, self._at_reference
        error = value_of(self.as_left(EXACT)) - nominal
        result: LpgResult = {
            "compressibility_L": self.compressibility,
            "set_reading_L": self._water - nominal - self.compressibility + at.rises[-1],
            "table": [self._row(step, error) for step in self.steps],
        }
        if at.temperatures:
            result["drift_L"] = series.mean(at.rises)
            result["warming_K"] = series.mean(at.temperatures) - self._run.temperature
        if self._litres_per_mm:
            result["lower_scale_move_mm"] = error / self._litres_per_mm  # SOP 21 equation 4
        pressures = [step.pressure for step in self.steps]
        line = Line(pressures, [row["correction_L"] for row in result["table"]])
        if checks.within(max(map(abs, line.residuals)), checks.AGREEMENT * nominal / 2):
            result["line"] = {"intercept_L": line.intercept, "slope_L_per_kPa": line.slope}
        return result

    def agreement(self) -> "Check":
        """Readings at one pressure must agree within 0.02 %: SOP 21 2.4.5.2 and 2.4.6.3."""
        groups = [group.corrected for group in [self.found] + self.steps]
        spreads = [series.spread(group) for group in groups if len(group) > 1]
        if not spreads:
            message = "No pressure was read twice, so nothing was compared."
            return checks.check(True, "nothing_compared", message)
        spread, limit = max(spreads), checks.AGREEMENT * self._context.nominal
        shown = Rounding(self._context.prover.reading_unit, limit, 3)
        message = f"Readings at one pressure differ by up to {shown.text(spread)}; "
        message += f"the limit is {shown.text(limit)} (0.02 % of nominal)."
        passed = checks.within(spread, limit)
        return checks.check(passed, "range_at_a_pressure", message, range_L=spread, limit_L=limit)

    def _volume(self, read: ReadingsAtPressure, errors: Errors) -> "Number":
        """The nominal volume plus Lc of SOP 21 equation 3."""
        u_gauge = self._context.terms.stated.gauge.value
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
        own = self._context.terms.prover_temperature(errors)
        u = self._context.terms.stated.well_temperature.value
        well = own + errors.common("water temperature in the well", u, "degC", RECTANGULAR)
        start = self._run.temperature + own
        swellings = [_swelling(self._context, start, t + well, errors) for t in temperatures]
        return total(swellings) / len(swellings)

    def _compression(self, t: float) -> float:
        """How far the reference pressure compresses the prover's water at this temperature."""
        return self._context.nominal * value_of(water.compressibility(t)) * self.reference

    def _slope(self) -> float:
        """Of the level against pressure, between the neighbours of the reference pressure."""
        at = self.steps.index(self._at_reference)
        low, high = self.steps[max(at - 1, 0)], self.steps[min(at + 1, len(self.steps) - 1)]
        return (high.level - low.level) / (high.pressure - low.pressure)

    def _row(self, step: ReadingsAtPressure, error: float) -> "PressureRow":
        """SOP 21 equation 7."""
        released = self.compressibility * (self.reference - step.pressure) / self.reference
        correction = self._at_reference.level - step.level + released
        row: PressureRow = {
            "pressure_kPa": step.pressure,
            "correction_L": correction,
            "error_L": error + correction,
        }
        if step.transducer:
            row["gauge_error_kPa"] = step.pressure - series.mean(step.transducer)
        return row

    def _step_at_reference(self) -> ReadingsAtPressure:
        for step in self.steps:
            if abs(step.pressure - self.reference) < SAME_PRESSURE_KPA:
                return step
        reference = trimmed(self.reference, self._test.readings[0].pressure.unit)
        raise self._test.error("readings", "none is at the reference pressure, " + reference)


def _by_pressure(test: PressureTest, prover: Prover) -> "list[ReadingsAtPressure]":
    """The test's readings, grouped by rising pressure."""
    steps: list[ReadingsAtPressure] = []
    for each in test.readings:
        pressure = each.pressure.value
        same = [step for step in steps if abs(step.pressure - pressure) < SAME_PRESSURE_KPA]
        step = same[0] if same else ReadingsAtPressure(pressure)
        steps += [] if same else [step]
        step.readings.append(prover.litres(each.reading))
        step.temperatures += [each.temperature.value] if each.temperature else []
        step.transducer += [each.transducer.value] if each.transducer else []
    if len(steps) < 2:
        raise test.error("readings", "are needed at two or more pressures")
    return sorted(steps, key=lambda step: step.pressure)
