"""The lab file's `[[operator]]`, `[[customer]]` and `[[prover]]`."""

from provercal_core.schema.kinds import DATE, NAME, TEXT
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Prover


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


@declare
class ListedProver(Prover):
    """A prover that jobs and sheets may name by its id."""

    customer: str = field(TEXT, default="")
    """Customer: Its owner. A job that names no customer takes this one."""
    due: str = field(DATE, default="")
    """Due: The date by which it should be calibrated again. `provercal due` lists it."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""
