"""The top of a sheet: the tables that every method has."""

from provercal_core import air, water
from provercal_core.errors import SheetError
from provercal_core.methods import METHODS
from provercal_core.schema.job import Instrument, JobDetails, LabDetails
from provercal_core.schema.kinds import ChoiceKind, WholeNumberKind, list_of
from provercal_core.schema.neck import NeckCalibration
from provercal_core.schema.runs import Run
from provercal_core.schema.table import Table, declare, field, read_alone, reported_field
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import Prover, Standard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from provercal_core.results.evaluation import Evaluation

FORMAT = 1
MOST_RUNS = 100
FORMAT_NUMBER = WholeNumberKind(1, 10**6)
METHOD = ChoiceKind(*METHODS)


@declare
class Formulas(Table):
    """The formulas for the densities of water and air."""

    water: str = reported_field(ChoiceKind(*water.DENSITY_FORMULAS), default=water.DEFAULT_FORMULA)
    """Water density: The formula for the density of water."""
    air: str = reported_field(ChoiceKind(*air.DENSITY_FORMULAS), default=air.DEFAULT_FORMULA)
    """Air density: The formula for the density of air."""


@declare
class Sheet(Table):
    """Every input of one calibration. Each method has a subclass, with its own kind of run."""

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
    neck: NeckCalibration | None = field(NeckCalibration, default=None)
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


def check_format(top: "Mapping[str, object]", newest: int = FORMAT) -> None:
    """Call this before reading: a newer format may have keys that this version would misname."""
    if "format" not in top:
        raise SheetError("format", "is missing", f"start the file with: format = {newest}")
    version = read_alone(FORMAT_NUMBER, top["format"], "format")
    if version > newest:
        raise SheetError(
            "format", f"{version} is newer than this version reads ({newest}); update provercal"
        )
