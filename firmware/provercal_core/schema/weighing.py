"""The tables of the gravimetric methods: the scale, the weights, and a weighing."""

from provercal_core import units
from provercal_core.errors import SheetError
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema import quantities
from provercal_core.schema.job import Air
from provercal_core.schema.kinds import DATE, FLAG, NAME, TEXT, NumberKind, list_of
from provercal_core.schema.quantities import Quantity, QuantityKind
from provercal_core.schema.runs import Run
from provercal_core.schema.sheet import MOST_RUNS, Sheet
from provercal_core.schema.table import Table, declare, field, plain_keys
from provercal_core.schema.vessels import COVERAGE_FACTOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    Weighing: TypeAlias = "Quantity | ScaleReading | Substitution"

MASS = QuantityKind(units.MASS, 1e-9, 1e7, "positive, and under 10 000 t", "20.0003 kg")
MASS_READING = QuantityKind(units.MASS, -1e7, 1e7, "under 10 000 t", "25.4918 kg")
METAL_DENSITY = QuantityKind(units.DENSITY, 1500, 25000, "from 1500 to 25 000 kg/m3", "7.95 g/cm3")
WATER_DENSITY = QuantityKind(units.DENSITY, 985, 1010, "from 985 to 1010 kg/m3", "998.31 kg/m3")


class NumbersKind:
    """A list of exactly `count` numbers without units."""

    def __init__(self, count: int, largest: float) -> None:
        self.count = count
        self.item = NumberKind(-largest, largest)

    def read(self, written: object, path: str, marks: DecimalMarks) -> "list[float]":
        if not isinstance(written, (list, tuple)) or len(written) != self.count:
            raise SheetError(path, f"must be a list of {self.count} numbers")
        return [self.item.read(item, f"{path}, {n}", marks) for n, item in enumerate(written, 1)]


@declare
class ScaleReading(Table):
    """A reading of the scale, with its own air."""

    reading: Quantity = field(MASS_READING)
    """Reading: What the scale showed."""
    air: Air | None = field(Air, default=None)
    """Air: The air at this weighing. The default is the run's."""
    typed: bool = field(FLAG, default=False)
    """Typed: True if the crew typed the reading in place of the scale sending it."""


@declare
class Substitution(Table):
    """A weighing by double substitution (SOP 15)."""

    standard: Quantity = field(MASS)
    """Standard mass: The true mass of the standard weights."""
    standard_density: Quantity = field(METAL_DENSITY)
    """Standard density: The density of the standard weights."""
    sensitivity: Quantity = field(MASS)
    """Sensitivity weight: Its true mass."""
    sensitivity_density: Quantity = field(METAL_DENSITY)
    """Sensitivity density: The density of the sensitivity weight."""
    observations: list[float] = field(NumbersKind(4, 1e9))
    """Observations: The balance's four readings: the standard; the unknown; the unknown with the
    sensitivity weight; the standard with the sensitivity weight."""
    air: Air | None = field(Air, default=None)
    """Air: The air at this weighing. The default is the run's."""

    def validate(self) -> None:
        if abs(self.observations[2] - self.observations[1]) < 1e-9:
            raise self.error("observations", "the sensitivity weight did not move the third")


class WeighingKind:
    """A mass that the scale showed, a `ScaleReading`, or a `Substitution`."""

    example = MASS_READING.example
    alternatives = MASS_READING, ScaleReading, Substitution

    def read(self, written: object, path: str, marks: DecimalMarks) -> "Weighing":
        if not isinstance(written, dict):
            return MASS_READING.read(written, path, marks)
        if "reading" in plain_keys(written, path):
            return ScaleReading.read(written, path, marks)
        return Substitution.read(written, path, marks)


WEIGHING = WeighingKind()


@declare
class WeightSubstitution(Substitution):
    """The double substitution by which a working weight was calibrated."""

    air: Air = field(Air)
    """Air: The air at this weighing."""
    standard_uncertainty: Quantity = field(quantities.MASS_UNCERTAINTY)
    """Standard uncertainty: Of the reference weight's mass."""
    reading_sd: Quantity = field(quantities.MASS_UNCERTAINTY)
    """Reading sd: The standard deviation of one reading of the balance."""


@declare
class Weight(Table):
    """A weight. It needs a mass with its uncertainty and k, or else a substitution."""

    id: str = field(NAME)
    """Name: The name by which loads refer to it."""
    density: Quantity = field(METAL_DENSITY)
    """Density: The density of its metal."""
    mass: Quantity | None = field(MASS, default=None)
    """True mass: From its certificate."""
    expanded_uncertainty: Quantity | None = field(quantities.MASS_UNCERTAINTY, default=None)
    """Expanded uncertainty: Of its mass, from its certificate."""
    k: float | None = field(COVERAGE_FACTOR, default=None)
    """Coverage factor k: Of that uncertainty, from its certificate."""
    substitution: WeightSubstitution | None = field(WeightSubstitution, default=None)
    """Substitution: Its calibration on this sheet, in place of a certificate."""
    certificate: str = field(TEXT, default="")
    """Certificate: The number of its certificate."""
    due: str = field(DATE, default="")
    """Due: The date by which it must be calibrated again."""

    def validate(self) -> None:
        if self.substitution is None:
            self.certified()
        elif self.mass:
            raise self.error("mass", "is found by the substitution, so it cannot also be given")

    def certified(self) -> "tuple[float, float]":
        """Its mass and standard uncertainty in kg, from its certificate."""
        if self.mass is None:
            raise self.missing("mass")
        if self.expanded_uncertainty is None:
            raise self.missing("expanded_uncertainty")
        if self.k is None:
            raise self.missing("k")
        return self.mass.value, self.expanded_uncertainty.value / self.k


@declare
class ScaleCorrection(Table):
    """One line of a scale's certificate."""

    reading: Quantity = field(MASS_READING)
    """Reading: What the scale showed."""
    correction: Quantity = field(MASS_READING)
    """Correction: What must be added to that reading."""


@declare
class ScaleLoad(Table):
    """One load in a scale's calibration."""

    reading: Quantity = field(MASS_READING)
    """Reading: What the scale showed."""
    weights: "Sequence[str]" = field(list_of(TEXT, 100), default=())
    """Weights: The ids of the weights that were on it. None is the empty scale."""


@declare
class ScaleCalibration(Table):
    """A calibration of the scale with weights (SP 250-72 appendix A)."""

    air: Air = field(Air)
    """Air: The air during the calibration."""
    loads: "Sequence[ScaleLoad]" = field(list_of(ScaleLoad, 200), default=())
    """Loads: Five or more, of three or more different masses."""


@declare
class CertifiedScale(Table):
    """A weighing scale, as its certificate describes it."""

    id: str = field(TEXT, default="")
    """Serial number: The name by which it is known."""
    division: Quantity | None = field(MASS, default=None)
    """Division: The smallest step that it shows."""
    certificate: str = field(TEXT, default="")
    """Certificate: The number of its certificate."""
    due: str = field(DATE, default="")
    """Due: The date by which it must be calibrated again."""
    polynomial: list[float] | None = field(NumbersKind(3, 1e4), default=None)
    """Polynomial: [A, B, C], which turn a reading r in kg into A + B r + C r² in kg."""
    corrections: "Sequence[ScaleCorrection]" = field(list_of(ScaleCorrection, 100), default=())
    """Corrections: From its certificate."""

    def validate(self) -> None:
        curves = ("polynomial", "corrections", "calibration")
        given = [key for key in curves if key in self.__dict__]
        if len(given) > 1:
            raise self.error(given[1], "cannot stand beside " + given[0])
        if self.polynomial and not 0.9 < self.polynomial[1] < 1.1:
            raise self.error("polynomial", "must be [A, B, C] in kg, with B near 1")
        if len({each.reading.value for each in self.corrections}) < len(self.corrections):
            raise self.error("corrections", "two are at one reading")


@declare
class WeighingScale(CertifiedScale):
    """The scale. Without a polynomial, corrections or a calibration, it shows conventional mass."""

    calibration: ScaleCalibration | None = field(ScaleCalibration, default=None)
    """Calibration: Its calibration with weights on this sheet."""


@declare
class GravimetricRun(Run):
    """A run whose water is weighed."""

    water_density: Quantity | None = field(WATER_DENSITY, default=None)
    """Measured water density: Used in place of the formula's."""
    wall_temperature: Quantity | None = field(quantities.AIR_TEMPERATURE, default=None)
    """Wall temperature: Of the prover's steel. The default is the water's temperature."""


@declare
class GravimetricSheet(Sheet):
    """A sheet whose water is weighed."""

    scale: WeighingScale = field(WeighingScale, default_factory=WeighingScale)
    """Weighing scale: The scale that the water was weighed on."""
    weight: "Sequence[Weight]" = field(list_of(Weight, 100), default=())
    """Weights: The weights that the scale was checked or calibrated with."""
    run: "Sequence[GravimetricRun]" = field(list_of(GravimetricRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""
