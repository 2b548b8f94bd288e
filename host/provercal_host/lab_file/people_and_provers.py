"""The lab file's `[[operator]]`, `[[customer]]` and `[[prover]]`."""

from provercal_core.schema.job import DECISION_RULE, GUARD_BAND
from provercal_core.schema.kinds import DATE, NAME, TEXT
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Prover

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


@declare
class ListedProver(Prover):
    """A prover that jobs and sheets may name by its id."""

    like: str = field(TEXT, default="")
    """Like: The id of a prover that is listed above. Each key that is left out here is taken from
    it, except its markings, condition, trailer, compartment and dates."""
    customer: str = field(TEXT, default="")
    """Customer: Its owner. A job that names no customer takes this one."""
    due: str = field(DATE, default="")
    """Due: The date by which it should be calibrated again. `provercal due` lists it."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""
