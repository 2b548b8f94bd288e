"""The `[prover]` and `[[standard]]` tables."""

from provercal_core import units
from provercal_core.errors import SheetError, quoted
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.parsing.text import folded
from provercal_core.schema import quantities
from provercal_core.schema.kinds import DATE, NAME, TEXT, ChoiceKind, NumberKind
from provercal_core.schema.quantities import Quantity, QuantityKind, VolumeOrShare
from provercal_core.schema.table import Table, declare, field

DRAIN, POUR, BOTTOM_ZERO = "drain", "pour", "bottom-zero"
POUR_TIME_S = 30.0
TIME_TOLERANCE_S = 5.0  # SOP 19 2.2.1 and 2.3.6

# SOP 19 appendix B. Any other coefficient comes from the vessel's plate.
EXPANSION_PRESETS = {
    "mild steel": "1.86e-5 /degF",
    "stainless": "2.65e-5 /degF",
    "stainless steel": "2.65e-5 /degF",
}


class ExpansionKind(QuantityKind):
    """A cubical expansion coefficient, or the name of a steel that has a preset."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> Quantity:
        metal = folded(written) if isinstance(written, str) else ""
        if metal not in EXPANSION_PRESETS and ("steel" in metal or "stainless" in metal):
            raise SheetError(
                path,
                quoted(written) + ' has no preset; write "mild steel", '
                '"stainless", or the coefficient on its plate, like "2.65e-5 /degF"',
            )
        return super().read(EXPANSION_PRESETS.get(metal, written), path, marks)


EXPANSION = ExpansionKind(units.EXPANSION, 1e-6, 1e-3, "from 1e-6 to 1e-3 /°C", "1.86e-5 /degF")
COVERAGE_FACTOR = NumberKind(0.1, 100)


@declare
class Vessel(Table):
    """What a prover and a standard have in common."""

    id: str = field(NAME)
    """Serial number: The name by which this vessel is known."""
    expansion: Quantity = field(EXPANSION)
    """Cubical expansion: The coefficient of its metal, or "mild steel" or "stainless"."""
    reference_temperature: Quantity = field(quantities.REFERENCE_TEMPERATURE)
    """Reference temperature: The temperature at which its volume is stated."""
    division: VolumeOrShare | None = field(quantities.NECK_SPAN, default=None)
    """Scale division: One division of its neck scale. Readings are shown in this unit. Leave it out
    for a vessel with a slicker plate, which has no readings."""
    emptying: str = field(ChoiceKind(DRAIN, POUR), default=DRAIN)
    """Emptying: How it is emptied."""
    drain_time: Quantity | None = field(quantities.DRAIN_TIME, default=None)
    """Drain time: How long it must drain. The default is 30 s, or 10 s after a pour."""
    material: str = field(TEXT, default="")
    """Material: What it is made of, for the certificate."""

    @property
    def size(self) -> Quantity:
        """A prover's nominal volume, or a standard's certified one."""
        raise NotImplementedError

    @property
    def name(self) -> str:
        """What a sentence calls it."""
        raise NotImplementedError

    @property
    def unit(self) -> units.Unit:
        """The unit in which its volume is shown."""
        return self.size.unit

    @property
    def reading_unit(self) -> units.Unit:
        """The unit in which its neck is read. For a neck in %, it converts to and from litres."""
        if self.division is None:
            return units.CUBIC_INCH if units.is_customary(self.unit) else units.MILLILITRE
        if self.division.is_share:
            return units.Unit("%", self.size.value / 100)
        return self.division.unit

    @property
    def division_l(self) -> "float | None":
        return self.litres(self.division) if self.division else None

    @property
    def emptied_by(self) -> str:
        """`emptying`, unless the method decides it."""
        return self.emptying

    @property
    def drain_time_s(self) -> float:
        if self.drain_time:
            return self.drain_time.value
        return 10.0 if self.emptying == POUR else 30.0

    def litres(self, volume: VolumeOrShare) -> float:
        """A reading of its neck, or any volume that may be a share of this vessel's."""
        return volume.litres(self.size)


@declare
class Prover(Vessel):
    """The vessel that is calibrated."""

    nominal: Quantity = field(quantities.VOLUME)
    """Nominal volume: The volume that it is marked with. Results are shown in this unit."""
    emptying: str = field(ChoiceKind(DRAIN, POUR, BOTTOM_ZERO), default=DRAIN)
    """Emptying: How it is emptied."""
    tolerance: VolumeOrShare | None = field(quantities.VOLUME_OR_SHARE, default=None)
    """Tolerance: The largest error allowed. Without it, nothing is said of conformity."""
    description: str = field(TEXT, default="")
    """Description: What it is, for the certificate."""
    manufacturer: str = field(TEXT, default="")
    """Manufacturer: Who made it."""
    construction: str = field(TEXT, default="")
    """Construction: How it is built."""
    markings: str = field(TEXT, default="")
    """Markings: What its plate says."""
    condition: str = field(TEXT, default="")
    """Condition: Its condition as received."""
    specification: str = field(TEXT, default="")
    """Specification: The document that its tolerance comes from."""
    trailer: str = field(TEXT, default="")
    """Trailer: The trailer or truck that it is mounted on."""
    compartment: str = field(TEXT, default="")
    """Compartment: Which of that trailer's compartments it is."""

    @property
    def size(self) -> Quantity:
        return self.nominal

    @property
    def name(self) -> str:
        return "the prover"

    @property
    def tolerance_l(self) -> "float | None":
        return self.litres(self.tolerance) if self.tolerance else None

    def require_neck(self, reason: str) -> None:
        """Refuse a prover with a slicker plate."""
        if self.division is None:
            raise self.error("division", "is missing; " + reason)


@declare
class Standard(Vessel):
    """A calibrated vessel that the prover is compared with."""

    volume: Quantity = field(quantities.VOLUME)
    """Reported volume: What it delivers at its reference temperature, from its certificate."""
    expanded_uncertainty: VolumeOrShare = field(quantities.UNCERTAINTY_OR_SHARE)
    """Expanded uncertainty: Of its volume, from its certificate."""
    k: float = field(COVERAGE_FACTOR)
    """Coverage factor k: Of that uncertainty, from its certificate."""
    drift: Quantity | None = field(quantities.VOLUME_UNCERTAINTY, default=None)
    """Drift: A standard uncertainty for its change since it was calibrated."""
    correlation_group: str = field(TEXT, default="")
    """Correlation group: Standards that name the same group share one error."""
    certificate: str = field(TEXT, default="")
    """Certificate: The number of its certificate."""
    due: str = field(DATE, default="")
    """Due: The date by which it must be calibrated again."""

    @property
    def size(self) -> Quantity:
        return self.volume

    @property
    def name(self) -> str:
        return "standard " + self.id

    @property
    def standard_uncertainty_l(self) -> float:
        return self.litres(self.expanded_uncertainty) / self.k
