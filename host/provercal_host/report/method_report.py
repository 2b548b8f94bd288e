"""What each method supplies to the reports, the certificate, the DCC and the control charts."""

from abc import ABC, abstractmethod
from typing import ClassVar, Generic, NamedTuple, TypeVar, cast

from provercal_core.schema.sheet import Sheet
from provercal_core.uncertainty import series
from provercal_host.calibration import Calibration
from provercal_host.report import neck
from provercal_host.report.blocks import Section, printed
from provercal_host.report.dcc_results import DccResult
from provercal_host.report.run_observations import RunObservations
from provercal_host.report.unit_systems import UnitSystem, unit_system_of

SheetT_co = TypeVar("SheetT_co", bound=Sheet, covariant=True)

FORMULA_NAMES = {
    "tanaka": "Tanaka and others (2001), air-free",
    "tanaka-air-saturated": "Tanaka and others (2001), air-saturated as in NIST GLP 10",
    "patterson-morris": "Patterson and Morris (1994)",
    "jones-harris": "Jones and Harris (1992), air-saturated",
    "wagenbreth-blanke": "Wagenbreth and Blanke (1971)",
    "cipm-2007": "the CIPM-2007 formula",
    "jaeger-davis": "Jaeger and Davis (1984)",
}


class EquipmentRow(NamedTuple):
    """One line of the certificate's list of equipment."""

    id: str
    use: str
    uncertainty: str
    certificate: str
    due: str
    calibrated_here: bool = False  # whether this certificate is its certificate


class MethodReport(ABC, Generic[SheetT_co]):
    """One calibration, as its method describes it.

    A method must give `procedure` and `observations`. The rest suits most methods as it is.
    """

    RUNS_TITLE: ClassVar[str] = "Runs"
    # Whether the table of runs says what the neck should have read in each run.
    SHOWS_CORRECT_READINGS: ClassVar[bool] = True
    # The method's own keys of a run that its report deals with. Any other is printed by its label.
    OWN_RUN_KEYS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, calibration: Calibration) -> None:
        self.calibration = calibration
        self._sheet = cast("SheetT_co", calibration.sheet)  # the method's name chose both classes

    @property
    def sheet(self) -> SheetT_co:
        return self._sheet

    @abstractmethod
    def procedure(self) -> str:
        """Return the sentence that opens the certificate's Method, and names the SOP."""

    @abstractmethod
    def observations(self) -> list[RunObservations]:
        """Return what was observed in each run, whether or not the run counts."""

    def procedure_details(self) -> list[str]:
        """Return the sentences that close the certificate's Method."""
        return [f"The density of water is that of {FORMULA_NAMES[self.sheet.formulas.water]}."]

    def volume_conditions(self) -> str:
        """Return the words that follow "Volume to deliver"."""
        prover = self.sheet.prover
        mark = "at the zero of its neck scale" if prover.division else "at its slicker plate"
        return f"at {printed(prover.reference_temperature)}, {mark}"

    def certificate_notes(self) -> list[str]:
        """Return the sentences that the method adds to the certificate's Notes."""
        return []

    def result_sections(self) -> list[Section]:
        """Return the sections on what was found besides the stated volumes."""
        return neck.sections(self.calibration)

    def observation_sections(self) -> list[Section]:
        """Return the certificate's sections on observations that belong to no run."""
        return []

    def dcc_results(self) -> list[DccResult]:
        """Return the figures of `result_sections` that go into the DCC."""
        return neck.dcc_results(self.calibration)

    def reference_equipment(self) -> list[EquipmentRow]:
        """Return what the volume was measured against. A certificate here gives traceability."""
        used = {vessel.standard for run in self.observations() for vessel in run.standards}
        if self.sheet.neck:
            used.add(self.sheet.neck.standard)
        return [
            EquipmentRow(
                each.id,
                f"Standard: {printed(each.volume)} at {printed(each.reference_temperature)}, "
                + printed(each.expansion),
                f"{printed(each.expanded_uncertainty)}, k = {each.k:g}",
                each.certificate,
                each.due,
            )
            for each in self.sheet.standard
            if each.id in used
        ]

    def water_temperatures(self) -> list[float]:
        """Return every temperature of the water that was read, in °C."""
        vessels = [vessel for run in self.observations() for vessel in run.vessels]
        return [each.value for vessel in vessels for each in vessel.temperatures]

    def budget_units(self) -> UnitSystem:
        """Return the units in which a budget shows its inputs."""
        return unit_system_of(self.calibration.volume_unit)

    def charted_volume(self, run_volumes: list[float]) -> float | None:
        """Return the job's point on a check standard's chart, from the runs that are charted."""
        return series.mean(run_volumes) if run_volumes else None
