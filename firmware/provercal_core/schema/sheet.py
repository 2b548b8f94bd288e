"""The top of a sheet: the tables that every method has."""

from provercal_core import water
from provercal_core.schema.header import FORMAT_NUMBER, METHOD
from provercal_core.schema.job import Instrument, JobDetails, LabDetails
from provercal_core.schema.kinds import ChoiceKind, list_of
from provercal_core.schema.runs import Run
from provercal_core.schema.table import Table, declare, field, reported_field
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import Prover, Standard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.parsing.decimal_marks import DecimalMarks
    from provercal_core.results.evaluation import Evaluation
    from provercal_core.schema.neck import NeckCalibration

MOST_RUNS = 100
# The formulas of `air.py`, which only a weighing loads.
AIR_FORMULA = ChoiceKind("cipm-2007", "jaeger-davis")


class NeckKind:
    """The `[neck]` table, whose class is loaded only for a sheet that has one."""

    @property
    def alternatives(self) -> "tuple[type[NeckCalibration]]":
        from provercal_core.schema.neck import NeckCalibration

        return (NeckCalibration,)

    def read(self, written: object, path: str, marks: "DecimalMarks") -> "NeckCalibration":
        return self.alternatives[0].read(written, path, marks)


@declare
class Formulas(Table):
    """The formulas for the densities of water and air."""

    water: str = reported_field(ChoiceKind(*water.DENSITY_FORMULAS), default=water.DEFAULT_FORMULA)
    """Water density: The formula for the density of water."""
    air: str = reported_field(AIR_FORMULA, default="cipm-2007")
    """Air density: The formula for the density of air."""


@declare
class Sheet(Table):
    """Every input of one calibration. The method decides what a run holds."""

    format: int = field(FORMAT_NUMBER)
    """Format: The version of the sheet's format. It is 1."""
    method: str = field(METHOD)
    """Method: How the prover was calibrated."""
    prover: Prover = field(Prover)
    """Prover: The vessel that is calibrated."""
    lab: LabDetails = field(LabDetails, default_factory=LabDetails)
    """Lab: The lab that made the calibration."""
    job: JobDetails = field(JobDetails, default_factory=JobDetails)
    """Job: The particulars of the job."""
    standard: "Sequence[Standard]" = field(list_of(Standard, 50), default=())
    """Standards: The standards that the runs name."""
    instrument: "Sequence[Instrument]" = field(list_of(Instrument, 50), default=())
    """Other instruments: Other equipment that the result relies on."""
    formulas: Formulas = field(Formulas, default_factory=Formulas)
    """Formulas: The formulas for the densities of water and air."""
    uncertainty: Uncertainties = field(Uncertainties, default_factory=Uncertainties)
    """Uncertainty: The lab's standard uncertainties."""
    neck: "NeckCalibration | None" = field(NeckKind(), default=None)
    """Neck scale: A calibration of the neck scale."""
    run: "Sequence[Run]" = field(list_of(Run, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> "Evaluation":
        """Run the method's model. Call it through `calculation.evaluate`."""
        raise NotImplementedError

    @property
    def reference_pressure_kpa(self) -> float:
        """The pressure above the atmosphere at which the volume is stated."""
        return 0.0

    def defaults(self) -> "dict[str, str]":
        """The defaults that were used so far, by keys such as `uncertainty.coverage`."""
        return {
            name + "." + key: text
            for name, table in self.__dict__.items()
            if isinstance(table, Table)
            for key, text in table.defaults_taken
        }
