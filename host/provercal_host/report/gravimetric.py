"""What the reports of the gravimetric methods share."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, TypeVar

from provercal_core import units
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.weighing import GravimetricRun, GravimetricSheet, ScaleReading, Weight
from provercal_host.report import scale_and_weights
from provercal_host.report.blocks import NOT_RECORDED, Section, printed
from provercal_host.report.dcc_results import DccResult
from provercal_host.report.method_report import FORMULA_NAMES, EquipmentRow, MethodReport
from provercal_host.report.run_observations import (
    RunObservations,
    ValueRow,
    prover_row,
    scale_point_row,
)
from provercal_host.report.scale_and_weights import weighing_text
from provercal_host.report.unit_systems import UnitSystem

if TYPE_CHECKING:
    from provercal_core.schema.weighing import Weighing

GravimetricSheetT_co = TypeVar("GravimetricSheetT_co", bound=GravimetricSheet, covariant=True)
NamedWeighings = Sequence[tuple[str, "Weighing"]]

_POUND = units.MASS.named("lb")


class GravimetricReport(MethodReport[GravimetricSheetT_co]):
    """The base of each method that weighs its water. Such a method gives `run_weighings`."""

    OWN_RUN_KEYS: ClassVar[tuple[str, ...]] = ("water_density", "wall_temperature")

    @abstractmethod
    def run_weighings(self) -> list[NamedWeighings]:
        """Return the weighings of each run, each with the name of its row."""

    def all_weighings(self) -> list["Weighing"]:
        return [weighing for run in self.run_weighings() for _, weighing in run]

    def observations(self) -> list[RunObservations]:
        runs = zip(self.sheet.run, self.run_weighings(), strict=True)
        return [_observations(run, weighings) for run, weighings in runs]

    def procedure_details(self) -> list[str]:
        measured = [run.water_density is not None for run in self.sheet.run]
        formulas, sentences = self.sheet.formulas, []
        if any(measured):
            sentences.append("The water's density was measured where the observations give it.")
        if not all(measured):
            sentences += super().procedure_details()
        if formulas.is_given("air") or "formulas.air" in self.calibration.result["defaults"]:
            sentences.append(f"The density of air is by {FORMULA_NAMES[formulas.air]}.")
        return sentences

    def result_sections(self) -> list[Section]:
        own = scale_and_weights.sections(self.sheet, self.calibration.result)
        return super().result_sections() + own

    def dcc_results(self) -> list[DccResult]:
        return super().dcc_results() + scale_and_weights.dcc_results(self.calibration.result)

    def reference_equipment(self) -> list[EquipmentRow]:
        scale = self.sheet.scale
        return [
            *super().reference_equipment(),
            EquipmentRow(scale.id or NOT_RECORDED, "Scale", "", scale.certificate, scale.due),
            *map(_listed_weight, self.sheet.weight),
        ]

    def budget_units(self) -> UnitSystem:
        """Masses are in pounds if the scale was, and the volumes are in US units."""
        system = super().budget_units()
        in_pounds = any(_POUND in _mass_units(each) for each in self.all_weighings())
        if in_pounds and units.is_customary(self.calibration.volume_unit):
            return system._replace(mass=_POUND)
        return system


def _observations(run: GravimetricRun, weighings: NamedWeighings) -> RunObservations:
    prover = prover_row(run)
    prover.wall_temperature, prover.water_density = run.wall_temperature, run.water_density
    rows = [
        ValueRow(name, weighing_text(each), None if isinstance(each, Quantity) else each.air)
        for name, each in weighings
    ]
    rows[0].air = rows[0].air or run.air  # the run's own air is printed once
    return RunObservations(prover, values=rows + [scale_point_row(each) for each in run.points])


def _mass_units(weighing: "Weighing") -> list[units.Unit]:
    if isinstance(weighing, Quantity):
        return [weighing.unit]
    if isinstance(weighing, ScaleReading):
        return [weighing.reading.unit]
    return [weighing.standard.unit, weighing.sensitivity.unit]


def _listed_weight(weight: Weight) -> EquipmentRow:
    if weight.substitution:
        return EquipmentRow(
            weight.id, "Working weight", "", weight.certificate, weight.due, calibrated_here=True
        )
    use = f"Weight: {printed(weight.mass)}, {printed(weight.density)}"
    uncertainty = f"{printed(weight.expanded_uncertainty)}, k = {weight.k:g}"
    return EquipmentRow(weight.id, use, uncertainty, weight.certificate, weight.due)
