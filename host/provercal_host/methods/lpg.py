"""An LPG prover, filled by transfer and then read under pressure."""

from typing import TYPE_CHECKING

from provercal_core import units
from provercal_core.methods.lpg import (
    DEFAULT_REFERENCE_PRESSURE,
    SAME_PRESSURE_KPA,
    TEST_PRESSURE,
    LpgSheet,
    PressureReading,
    PressureTest,
    thermal_rise,
)
from provercal_core.rounding import Rounding, amount, fixed, significant, trimmed
from provercal_core.schema import quantities
from provercal_core.schema.kinds import ChoiceKind, as_list, one_or_more
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import Table, declare, field, reported_field
from provercal_core.schema.vessels import BOTTOM_ZERO
from provercal_host.forms.layout import BoxLayout, MethodForm, SectionLayout
from provercal_host.forms.offered_units import SMALL_VOLUME
from provercal_host.forms.sections.vessels import BOTTOM_ZERO_FIELDS, STANDARD_FIELDS
from provercal_host.job_plans.common import common_plan
from provercal_host.job_plans.draft import OrderDraft
from provercal_host.lab_file.copying import copy_as
from provercal_host.methods.interface import HostMethod
from provercal_host.methods.transfer import (
    DROPS_SECTION,
    ListedJobWithDrops,
    transfer_observations,
)
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section, printed, range_text
from provercal_host.report.dcc_results import KELVIN, KILOPASCAL, LITRE, DccQuantity, DccResult
from provercal_host.report.method_report import MethodReport
from provercal_host.report.plots import Plot, scatter_plot
from provercal_host.report.run_observations import RunObservations
from provercal_host.report.unit_systems import unit_system_of
from provercal_wire import planning
from provercal_wire.packs import Order
from provercal_wire.plans import LpgPlan

if TYPE_CHECKING:
    from provercal_core.results.types import LpgResult, PressureLine, PressureRow

# The job in the lab file, and its plan

_RUNS = 2


@declare
class PressureTestRequest(Table):
    """The pressures of an LPG job, by the prover's own gauge."""

    working_pressure: Quantity = field(TEST_PRESSURE)
    """Working pressure: From the prover's plate. The alarm sounds at this limit."""
    reference_pressure: Quantity = reported_field(TEST_PRESSURE, default=DEFAULT_REFERENCE_PRESSURE)
    """Reference pressure: The pressure at which the volume is stated. The controller shows
    pressures in this unit."""
    steps: Quantity | list[Quantity] | None = field(
        one_or_more(quantities.GAUGE_PRESSURE, 20), default=None
    )
    """Steps: The pressures of the series. The default is 0.5, 1, 1.5 and 2 times the reference
    pressure, up to the working pressure."""
    adjust: str = field(ChoiceKind("upper", "lower", "none"), default="upper")
    """Adjust: The scale that may be moved."""
    lower_neck_diameter: Quantity | None = field(quantities.DIAMETER, default=None)
    """Lower neck diameter: Turns an error into a move of the lower scale. It is needed if that is
    the scale to adjust."""


@declare
class ListedLpgJob(ListedJobWithDrops):
    """A job in which an LPG prover is filled by transfer, and then read under pressure."""

    NOT_IN_IDEAL_RUN = "the pressure test"

    lpg: PressureTestRequest = field(PressureTestRequest)
    """Pressure test: The pressures, and the scale that may be moved."""

    def ideal_sheet(self, order: Order, nominal_l: float) -> dict[str, object]:
        """With no readings under pressure, the run is computed as a plain transfer."""
        sheet = super().ideal_sheet(order, nominal_l) | {"method": "transfer"}
        return {key: value for key, value in sheet.items() if key != "lpg"}

    def plan(self, draft: OrderDraft) -> LpgPlan:
        test, drops = self.lpg, self.plan_drops(draft)
        working, reference = test.working_pressure.value, test.reference_pressure.value
        listed = [each.value for each in as_list(test.steps)]
        if max([reference, *listed]) > working:
            raise test.error("working_pressure", "is below the reference pressure or a step")
        if draft.transducer and draft.transducer.full_kpa < working:
            cause = "is beyond the transducer, which could give no alarm"
            raise test.error("working_pressure", cause)
        adjust = "none" if draft.is_check_standard else test.adjust
        if adjust == "lower" and test.lower_neck_diameter is None:
            raise test.missing("lower_neck_diameter")
        draft.prover.emptying = BOTTOM_ZERO
        draft.method_tables["lpg"] = copy_as(PressureTest, test)
        return {
            **common_plan(draft, _RUNS),
            "drops": drops,
            "working_kpa": working,
            "reference_kpa": reference,
            "steps_kpa": planning.pressure_steps(reference, working, SAME_PRESSURE_KPA, listed),
            "pressure_unit": test.reference_pressure.unit.name,
            "adjust": adjust,
        }


# The form


def _as_found_boxes(number: int) -> tuple[BoxLayout, BoxLayout]:
    """One as-found reading, and the well's temperature beside it."""
    reading = BoxLayout(f"as_found_readings.{number}", f"As-found reading {number}")
    return reading, BoxLayout(
        f"as_found_temperatures.{number}", f"As-found temperature {number}", goes_with=reading.key
    )


_PRESSURE_TEST_SECTION = SectionLayout(
    "Pressure test",
    "lpg",
    (
        "reference_pressure",
        "working_pressure",
        "lower_neck_diameter",
        "lower_scale_moved",
        *(box for number in (1, 2, 3) for box in _as_found_boxes(number)),
        BoxLayout("as_found_uncertainty", units=SMALL_VOLUME),
    ),
    hint="As found: at the reference pressure, before the upper scale was moved.",
)
_PRESSURE_READINGS_SECTION = SectionLayout(
    "Pressure readings",
    "lpg.readings",
    ("pressure", "reading", "transducer", "temperature"),
    hint="In the order taken, on the water of the last run, with the upper scale as left.",
    row_name="Step",
    rows=13,
)
_FORM = MethodForm(
    before_prover=(DROPS_SECTION,),
    after_runs=(_PRESSURE_TEST_SECTION, _PRESSURE_READINGS_SECTION),
    requests=(
        *STANDARD_FIELDS,
        *BOTTOM_ZERO_FIELDS,
        "uncertainty.gauge",
        "uncertainty.lower_scale_move",
        "uncertainty.well_temperature",
    ),
    omits=("run.adjusted_excluded",),  # an LPG run has no adjusted reading to set aside
    default_drops=5,
)


# Reports and certificates

_RETENTION_NOTE = (
    "The prover was calibrated with water. LPG clings to the walls and drains differently, so the "
    "prover may retain another amount in use. No allowance is made for that."
)
_WARMING_NOTE = (
    "The water's temperature was read in the prover's well at each pressure reading, and each "
    "reading was corrected back to the temperature of the last run. This correction goes beyond "
    "SOP 21, which makes none."
)
_READING_HEADINGS = {
    "order": "Order",
    "gauge": "Gauge",
    "transducer": "Transducer",
    "reading": "Upper neck",
    "well_temperature": "Well temperature",
    "thermal_rise": "Thermal rise",
    "corrected_reading": "Corrected reading",
}


class LpgReport(MethodReport[LpgSheet]):
    """Standards were emptied into the prover, which was then read under pressure."""

    RUNS_TITLE = "Runs at zero pressure, for repeatability"
    SHOWS_CORRECT_READINGS = False  # the scale is set under pressure
    OWN_RUN_KEYS = ("drops",)

    def procedure(self) -> str:
        return (
            "Volume transfer of water from calibrated standards, after which the prover was closed "
            "and put under gas pressure, following NIST SOP 21."
        )

    def observations(self) -> list[RunObservations]:
        return [transfer_observations(run) for run in self.sheet.run]

    def procedure_details(self) -> list[str]:
        times = [run.total_drain_time.value for run in self.sheet.run if run.total_drain_time]
        total = range_text(times, units.DURATION.named("s"), 0).lower()
        sentences = [f"The total drain time, from the opening of the valve, was {total}."]
        if "drift_L" in self._result:
            sentences.append(_WARMING_NOTE)
        return sentences + super().procedure_details()

    def volume_conditions(self) -> str:
        temperature = printed(self.sheet.prover.reference_temperature)
        pressure = printed(self.sheet.lpg.reference_pressure)
        return f"at {temperature} and {pressure}, between the zeros of its scales"

    def certificate_notes(self) -> list[str]:
        return [_RETENTION_NOTE]

    def result_sections(self) -> list[Section]:
        return [self._corrections(), self._scale_setting(), *super().result_sections()]

    def observation_sections(self) -> list[Section]:
        rows = [
            [
                str(number),
                *map(printed, (each.pressure, each.transducer, each.reading, each.temperature)),
                *self._rise_and_corrected_reading(each),
            ]
            for number, each in enumerate(self.sheet.lpg.readings, 1)
        ]
        grid = Grid.with_codes(_READING_HEADINGS, rows, "lrrrrrr")
        grid.numbered = True
        note = (
            "These readings were made on the water of the last run, with the upper scale as left."
        )
        if "drift_L" in self._result:
            note += (
                " Thermal rise = expansion of the water since that run − expansion of the prover. "
                "Corrected reading = reading − thermal rise. The correct reading under Scale "
                "setting includes the rise at the last reading at the reference pressure."
            )
        blocks: list[Block] = [grid.without_empty_columns(), Paragraph(note)]
        return [Section("Levels under pressure", blocks, "pressure_readings")]

    def dcc_results(self) -> list[DccResult]:
        result = self._result
        corrections = [
            [
                DccQuantity("Gauge pressure", row["pressure_kPa"], KILOPASCAL),
                DccQuantity("Correction", row["correction_L"], LITRE),
                DccQuantity("Error", row["error_L"], LITRE),
            ]
            for row in result["table"]
        ]
        found = [DccResult("Pressure corrections", corrections)]
        if "drift_L" in result:
            warming = [
                DccQuantity("Warming of the water since its run", result["warming_K"], KELVIN),
                DccQuantity("Rise taken off the readings", result["drift_L"], LITRE),
            ]
            found.append(DccResult("Warming during the pressure test", [warming]))
        return found + super().dcc_results()

    def water_temperatures(self) -> list[float]:
        test = self.sheet.lpg
        in_well = [each.temperature for each in test.readings if each.temperature]
        in_well += as_list(test.as_found_temperatures)
        return super().water_temperatures() + [each.value for each in in_well]

    def charted_volume(self, run_volumes: list[float]) -> float | None:
        """The runs are at zero pressure, so the chart takes the stated volume, not their mean."""
        return self.calibration.main_volume["volume_L"]

    @property
    def _result(self) -> "LpgResult":
        return self.calibration.result["lpg"]

    @property
    def _pressure_unit(self) -> units.Unit:
        return self.sheet.lpg.readings[0].pressure.unit

    def _rounding(self, unit: units.Unit) -> Rounding:
        return Rounding(unit, self.calibration.main_volume["expanded_uncertainty_L"])

    def _corrections(self) -> Section:
        neck_symbol = self.calibration.reading_unit.symbol
        headings = {
            "gauge": "Gauge",
            "correction": "Correction",
            "correction_on_neck": f"Correction ({neck_symbol})",
            "fitted_correction": "Fitted correction",
            "error": "Error",
            "volume": "Volume",
            "gauge_error": "Gauge error",
        }
        rows = [self._correction_cells(row) for row in self._result["table"]]
        grid = Grid.with_codes(headings, rows, "rrrrrrr").without_empty_columns()
        usage = Paragraph(self._how_to_apply())
        blocks: list[Block] = [grid, self._corrections_plot(), usage]
        return Section("Pressure corrections", blocks, "pressure_corrections", [grid, usage])

    def _correction_cells(self, row: "PressureRow") -> list[str]:
        shown = self._rounding(self.calibration.volume_unit)
        on_neck = self._rounding(self.calibration.reading_unit)
        on_gauge, line = Rounding(self._pressure_unit, 1.0, 1), self._result.get("line")
        return [
            trimmed(row["pressure_kPa"], self._pressure_unit, 6),
            shown.text(row["correction_L"], True),
            on_neck.text(row["correction_L"], True) if on_neck.unit is not shown.unit else "",
            shown.text(_fitted(line, row["pressure_kPa"]), True) if line else "",
            shown.text(row["error_L"], True),
            shown.text(self.calibration.nominal_l + row["error_L"]),
            on_gauge.text(row["gauge_error_kPa"], True) if "gauge_error_kPa" in row else "",
        ]

    def _corrections_plot(self) -> Plot:
        x_unit, y_unit = self._pressure_unit, self.calibration.volume_unit
        points = [(row["pressure_kPa"], row["correction_L"]) for row in self._result["table"]]
        curve = points
        if line := self._result.get("line"):
            curve = [(kpa, _fitted(line, kpa)) for kpa, _ in (points[0], points[-1])]
        points, curve = (
            [(x_unit.from_base(kpa), y_unit.from_base(litres)) for kpa, litres in each]
            for each in (points, curve)
        )
        labels = f"Gauge pressure ({x_unit.symbol})", f"Correction ({y_unit.symbol})"
        return scatter_plot(*labels, points, curve)

    def _how_to_apply(self) -> str:
        unit, volume_unit = self._pressure_unit, self.calibration.volume_unit
        text = (
            "Add the correction for the pressure on the prover's own gauge to the stated volume. "
        )
        if line := self._result.get("line"):
            intercept = amount(line["intercept_L"], volume_unit, 3, signed=True)
            per_unit = volume_unit.from_base(line["slope_L_per_kPa"] * unit.to_base(1))
            text += f"The data are linear: the line is {intercept} at zero, and "
            text += f"{significant(per_unit, 3, True)} {volume_unit.symbol} for each {unit.symbol}."
        else:
            text += "The data are not linear, so interpolate between adjacent rows."
        if any("gauge_error_kPa" in row for row in self._result["table"]):
            text += " Gauge error = gauge reading − transducer reading. The table allows for it."
        return text

    def _scale_setting(self) -> Section:
        test, result = self.sheet.lpg, self._result
        on_neck = self._rounding(self.calibration.reading_unit)
        system = unit_system_of(self.calibration.volume_unit)
        reference, warming, rise, move = printed(test.reference_pressure), "", "", ""
        if "drift_L" in result:
            degrees = fixed(system.interval.from_base(result["warming_K"]), 2, True)
            warming = f"{degrees} {system.interval.symbol}"
            rise = on_neck.text(result["drift_L"], True)
        if "lower_scale_move_mm" in result:
            mm = result["lower_scale_move_mm"]
            move = f"{Rounding(system.length, 0.5, 1).text(abs(mm))} {'up' if mm > 0 else 'down'}"
        correct = on_neck.text(result["set_reading_L"], True)
        compression = on_neck.text(result["compressibility_L"])
        found = ", ".join(map(printed, as_list(test.as_found_readings)))
        found_in_well = ", ".join(map(printed, as_list(test.as_found_temperatures)))
        facts = [
            (f"correct/{reference}", f"Correct upper-scale reading at {reference}", correct),
            ("compression", "Compression of the water (allowed for)", compression),
            ("warming", "Warming of the water since the last run", warming),
            ("thermal_rise", "Thermal rise, subtracted (beyond SOP 21)", rise),
            (f"as_found/{reference}", f"Readings as found, at {reference}", found),
            ("as_found_temperatures", "Well temperatures at those readings", found_in_well),
            ("lower_scale_moved", "Lower scale moved up by", printed(test.lower_scale_moved)),
            ("remaining_move", "Remaining error, as a lower-scale movement", move),
        ]
        moved = Facts.with_codes(each for each in facts if each[0] == "lower_scale_moved")
        brief: list[Block] = [moved] if moved.pairs else []
        return Section("Scale setting", [Facts.with_codes(facts)], "scale_setting", brief)

    def _rise_and_corrected_reading(self, reading: PressureReading) -> list[str]:
        """Show how far warming raised the level since the last run, and the reading less that."""
        if reading.temperature is None:
            return ["", ""]
        calibration = self.calibration
        rise = thermal_rise(
            calibration.evaluation.context,
            calibration.result["runs"][-1]["water_L"],
            self.sheet.run[-1].mean_temperature,
            reading.temperature.value,
        )
        shown = self._rounding(calibration.reading_unit)
        corrected = self.sheet.prover.litres(reading.reading) - rise
        return [shown.text(rise, True), shown.text(corrected)]


def _fitted(line: "PressureLine", kpa: float) -> float:
    return line["intercept_L"] + line["slope_L_per_kPa"] * kpa


HOST_METHOD = HostMethod(job=ListedLpgJob, form=_FORM, report=LpgReport)
