"""The tables on the job, the lab, the air and other instruments."""

from provercal_core.schema import quantities
from provercal_core.schema.kinds import DATE, FLAG, NAME, TEXT, ChoiceKind, list_of
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import Table, declare, field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

GUARD_BAND, SIMPLE_ACCEPTANCE = "guard-band", "simple-acceptance"
DECISION_RULE = ChoiceKind(GUARD_BAND, SIMPLE_ACCEPTANCE)


@declare
class LabDetails(Table):
    """The lab that made the calibration."""

    name: str = field(TEXT, default="")
    """Name: The lab's name."""
    address: str = field(TEXT, default="")
    """Address: The lab's address."""


@declare
class Air(Table):
    """One observation of the air. In a run that weighs, give the first three, or the density."""

    temperature: Quantity | None = field(quantities.AIR_TEMPERATURE, default=None)
    """Air temperature: The temperature of the air."""
    pressure: Quantity | None = field(quantities.AIR_PRESSURE, default=None)
    """Air pressure: The absolute pressure, not reduced to sea level."""
    humidity: Quantity | None = field(quantities.HUMIDITY, default=None)
    """Relative humidity: The relative humidity of the air."""
    density: Quantity | None = field(quantities.AIR_DENSITY, default=None)
    """Measured air density: Used in place of a density computed from the other three."""
    time: str = field(DATE, default="")
    """Time: The date and time of the observation."""
    typed: bool = field(FLAG, default=False)
    """Typed: True if the crew typed a value in place of a sensor's."""


@declare
class Instrument(Table):
    """Other equipment that the result relies on, such as a thermometer."""

    id: str = field(NAME)
    """Serial number: The name by which it is known."""
    use: str = field(TEXT, default="")
    """Use: What it measured."""
    uncertainty: str = field(TEXT, default="")
    """Uncertainty: Text for the certificate. The calculation does not read it."""
    certificate: str = field(TEXT, default="")
    """Certificate: The number of its certificate."""
    due: str = field(DATE, default="")
    """Due: The date by which it must be calibrated again."""


@declare
class EntryCorrection(Table):
    """An entry that the crew corrected. It is printed, and changes no result."""

    entry: str = field(NAME)
    """Entry: Which entry was corrected."""
    old: str = field(TEXT)
    """Old value: What it said before. It may be empty."""
    new: str = field(TEXT)
    """New value: What it says now. It may be empty."""
    time: str = field(DATE, default="")
    """Time: The date and time of the correction."""


@declare
class OrderDetails(Table):
    """What the office knows of a job before it starts."""

    id: str = field(TEXT, default="")
    """Job number: The lab's own number for this job."""
    customer: str = field(TEXT, default="")
    """Customer: The customer's name."""
    customer_address: str = field(TEXT, default="")
    """Customer address: For the certificate."""
    operator: str = field(TEXT, default="")
    """Operator: Who did the work."""
    location: str = field(TEXT, default="")
    """Location: Where the work was done."""
    place: str = field(ChoiceKind("field", "laboratory"), default="")
    """Place: Field and laboratory work have separate control charts."""
    order: str = field(TEXT, default="")
    """Order number: The customer's order number."""
    received: str = field(DATE, default="")
    """Date received: The date on which the prover arrived."""
    remarks: "Sequence[str]" = field(list_of(TEXT, 20), default=())
    """Remarks: Texts for the certificate that are not deviations."""
    decision_rule: str = field(DECISION_RULE, default=GUARD_BAND)
    """Decision rule: How conformity is decided. Choose simple acceptance only if the customer has
    agreed to it (SOP 19 6.2). It applies only where U is below the tolerance."""


@declare
class JobDetails(OrderDetails):
    """The particulars of the job."""

    date: str = field(DATE, default="")
    """Date: The date of the calibration, with or without a time."""
    air: Air | None = field(Air, default=None)
    """Air: The air at the start of the job."""
    seals: "Sequence[str]" = field(list_of(TEXT, 20), default=())
    """Seals: The numbers of the seals that were applied."""
    deviations: "Sequence[str]" = field(list_of(TEXT, 500), default=())
    """Deviations: Departures from the procedure. Each is printed on the certificate."""
    simulated: bool = field(FLAG, default=False)
    """Simulated: True if the observations come from the simulator."""
    far_from_nominal_confirmed: bool = field(FLAG, default=False)
    """Far from nominal: True if the crew confirms that the prover is over 2 % from nominal."""
    corrections: "Sequence[EntryCorrection]" = field(list_of(EntryCorrection, 500), default=())
    """Corrections: The entries that were corrected."""
    notes: "Sequence[str]" = field(list_of(TEXT, 100), default=())
    """Notes: Texts that are printed, and are not deviations."""
