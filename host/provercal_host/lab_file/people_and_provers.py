"""The lab file's `[[operator]]`, `[[customer]]`, `[[prover]]` and `[recall]`."""

from provercal_core.schema.job import DECISION_RULE, GUARD_BAND
from provercal_core.schema.kinds import DATE, NAME, TEXT
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Prover
from provercal_host.lab_file.intervals import INTERVAL

# These keys are true of one prover alone, so `like` never copies them.
INDIVIDUAL_KEYS = (
    "id",
    "like",
    "markings",
    "condition",
    "trailer",
    "compartment",
    "due",
    "retired",
)


@declare
class ListedOperator(Table):
    """Someone who works the controller."""

    name: str = field(NAME)
    """Name: The crew picks from these names on the controller. No two may be the same."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""


@declare
class ListedCustomer(Table):
    """A customer. Once any is listed, every job and prover may name only a listed one."""

    id: str = field(NAME)
    """Id: A short name by which jobs and provers refer to the customer."""
    name: str = field(NAME)
    """Name: The name for certificates."""
    address: str = field(TEXT, default="")
    """Address: The address for certificates."""
    contact: str = field(TEXT, default="")
    """Contact: Whom to ask for. Only the office sees it."""
    phone: str = field(TEXT, default="")
    """Phone: A telephone number. Only the office sees it."""
    email: str = field(TEXT, default="")
    """Email: An email address. Only the office sees it."""
    notes: str = field(TEXT, default="")
    """Notes: Anything else. Only the office sees it."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""
    decision_rule: str = field(DECISION_RULE, default=GUARD_BAND)
    """Decision rule: The rule that the customer has agreed to (SOP 19 6.2). Its jobs and sheets
    take it, unless they state their own."""
    interval: str = field(INTERVAL, default="")
    """Interval: How often its provers are calibrated, like "12 months" or "2 years". With "none",
    they are not recalled. The default is the lab's."""


@declare
class ListedProver(Prover):
    """A prover that jobs and sheets may name by its id."""

    like: str = field(TEXT, default="")
    """Like: The id of a prover that is listed above. Each key that is left out here is taken from
    it, except its markings, condition, trailer, compartment and dates."""
    customer: str = field(TEXT, default="")
    """Customer: Its owner. A job that names no customer takes this one."""
    due: str = field(DATE, default="")
    """Due: The date by which it should be calibrated again. If its last calibration and its
    interval give a later date, that one counts."""
    interval: str = field(INTERVAL, default="")
    """Interval: How often it is calibrated, like "12 months" or "2 years". With "none", it is not
    recalled. The default is its customer's, or else the lab's."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""

    def validate(self) -> None:
        if self.compartment and not self.trailer:
            raise self.error("trailer", "is missing; it goes with compartment")


@declare
class RecallSettings(Table):
    """When customers' provers are due again."""

    interval: str = field(INTERVAL, default="")
    """Interval: How often a prover is calibrated, like "12 months" or "2 years", unless it or its
    customer states another."""
