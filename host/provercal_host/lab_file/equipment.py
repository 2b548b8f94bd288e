"""The lab file's standards, transducers, scales, weights and other instruments."""

from collections.abc import Sequence

from provercal_core import units
from provercal_core.methods.lpg import TEST_PRESSURE
from provercal_core.schema import quantities
from provercal_core.schema.job import Instrument
from provercal_core.schema.kinds import DATE, NAME, TEXT, ChoiceKind, NumberKind, list_of
from provercal_core.schema.quantities import Quantity, QuantityKind
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import COVERAGE_FACTOR, Standard
from provercal_core.schema.weighing import MASS, METAL_DENSITY, CertifiedScale, Weight
from provercal_host.lab_file.kinds import CONTROLLER, PatternKind, VariantKind
from provercal_wire.packs import EQUAL_ARM, LOAD_CELLS, SCALE_KINDS

_ZERO_CURRENT = QuantityKind(units.CURRENT, 3.8, 4.2, "from 3.8 to 4.2 mA", "4.003 mA")
_FULL_CURRENT = QuantityKind(units.CURRENT, 19.5, 20.4, "from 19.5 to 20.4 mA", "19.98 mA")
_SERIAL = PatternKind(r"([0-9]{3,6}),? *([78][NEO][12])", 'like "9600 8N1"')


@declare
class ListedStandard(Standard):
    """A calibrated vessel that provers are compared with."""

    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""


@declare
class ListedSensor(Table):
    """What a probe and a transducer have in common. Each is calibrated with one controller."""

    id: str = field(NAME)
    """Serial number: The name by which it is known."""
    expanded_uncertainty: Quantity = field(quantities.GAUGE_PRESSURE)
    """Expanded uncertainty: From its certificate."""
    k: float = field(NumberKind(1, 10))
    """Coverage factor k: Of that uncertainty, from its certificate."""
    certificate: str = field(TEXT, default="")
    """Certificate: The number of its certificate."""
    due: str = field(DATE, default="")
    """Due: The date by which it must be calibrated again."""
    controller: str = field(CONTROLLER, default="")
    """Controller: The controller that it was calibrated with. A lab with several must give it."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""


@declare
class ListedTransducer(ListedSensor):
    """A 4 to 20 mA pressure transducer. A controller has at most one."""

    range: Quantity = field(TEST_PRESSURE)
    """Range: The pressure at the top of its range."""
    current_at_zero: Quantity = field(_ZERO_CURRENT)
    """Current at zero: Its current at zero gauge pressure."""
    current_at_range: Quantity = field(_FULL_CURRENT)
    """Current at range: Its current at the top of its range."""


@declare
class ListedInstrument(Instrument):
    """Other equipment, such as a hygrometer. The record of every job lists it."""

    controller: str = field(CONTROLLER, default="")
    """Controller: The controller whose jobs list it. The default is every controller."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""


@declare
class ListedWeight(Weight):
    """A reference weight, as its certificate describes it."""

    MISPLACED = {  # noqa: RUF012
        "substitution": "belongs on a sheet; a job calibrates a weight with calibrate_weights"
    }

    mass: Quantity = field(MASS)
    """True mass: From its certificate. It is not the conventional mass."""
    expanded_uncertainty: Quantity = field(quantities.MASS_UNCERTAINTY)
    """Expanded uncertainty: Of its mass, from its certificate."""
    k: float = field(COVERAGE_FACTOR)
    """Coverage factor k: Of that uncertainty, from its certificate."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""


@declare
class ListedScale(CertifiedScale):
    """A weighing scale. Without a polynomial or corrections, it shows conventional mass."""

    id: str = field(NAME)
    """Serial number: The name by which jobs refer to it."""
    division: Quantity = field(MASS)
    """Division: The smallest step that it shows."""
    kind: str = field(ChoiceKind(*SCALE_KINDS))
    """Kind: Its serial protocol, or else how it is read. With "typed", the crew types readings."""
    capacity: Quantity = field(MASS)
    """Capacity: The most that it weighs. Write it in the unit that the scale shows."""
    uncertainty: Quantity = field(MASS)
    """Uncertainty: The standard uncertainty of one weighing."""
    span_uncertainty: Quantity = field(quantities.SHARE)
    """Span uncertainty: A standard uncertainty that all its weighings share. For load cells it is
    their non-linearity, and that of the span check is added."""
    serial: str = field(_SERIAL, default="")
    """Serial port: The baud rate and the framing. The default is the protocol's usual setting."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""

    @property
    def baud_and_framing(self) -> tuple[int, str]:
        """0 and "" stand for the protocol's usual setting."""
        found = _SERIAL.pattern.fullmatch(self.serial)
        return (int(found[1]), found[2]) if found else (0, "")


@declare
class ListedLoadCells(ListedScale):
    """A platform on load cells, which the controller reads itself."""

    counts_per_kg: float = field(NumberKind(1, 1e9))
    """Counts per kg: The converter's counts for one kilogram."""
    span_weights: Sequence[str] = field(list_of(TEXT, 50), default=())
    """Span weights: The ids of the weights for the span check. A job on this scale needs them.
    Together they must weigh from a tenth of the capacity to all of it."""


@declare
class ListedEqualArmBalance(ListedScale):
    """An equal-arm balance, which weighs by double substitution (SOP 15)."""

    standard_density: Quantity | None = field(METAL_DENSITY, default=None)
    """Standard density: The density of the standard weights. A job on this balance needs it."""
    sensitivity: str = field(TEXT, default="")
    """Sensitivity weight: The id of a listed weight. A job on this balance needs it."""


ListedEquipment = Standard | ListedSensor | ListedScale | ListedWeight | ListedInstrument

SCALE = VariantKind[ListedScale](
    "kind",
    dict.fromkeys(SCALE_KINDS, ListedScale)
    | {LOAD_CELLS: ListedLoadCells, EQUAL_ARM: ListedEqualArmBalance},
)
