"""What a `[[job]]` holds in every method. Each method's subclass is under `methods/`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from provercal_core.schema import quantities
from provercal_core.schema.header import METHOD
from provercal_core.schema.job import OrderDetails
from provercal_core.schema.kinds import DATE, NAME, TEXT, WholeNumberKind, list_of, one_or_more
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import EXPANSION, Prover
from provercal_host.lab_file.kinds import CONTROLLER, IdOrTableKind
from provercal_wire.plans import Plan

if TYPE_CHECKING:  # a report loads this module, and must start quickly
    from provercal_host.job_plans.draft import OrderDraft
    from provercal_wire.packs import Order

RUNS = WholeNumberKind(2, 20)
POINTS = one_or_more(quantities.NECK_READING, 6)
MOST_PROVERS = 500  # in one job
NO_PROVERS = "is an empty list"


@declare
class NeckRequest(Table):
    """A calibration of the neck scale. It needs a flask or a sphere, unless the job weighs it."""

    graduated_volume: VolumeOrShare = field(quantities.NECK_SPAN)
    """Graduated volume: Of the whole scale. It should be four or five times one addition."""
    standard: str = field(NAME, default="")
    """Flask: The id of the standard that each addition is measured in."""
    sphere: Quantity | None = field(quantities.DIAMETER, default=None)
    """Sphere diameter: Of the spheres that are lowered in, in place of water."""

    def validate(self) -> None:
        if self.standard and self.sphere:
            raise self.error("standard", "cannot stand beside sphere")


@declare
class BatchEntry(Prover):
    """One of a job's provers. What it leaves out comes from the listed prover with its id, or else
    from the one that it is `like`."""

    # A prover must have these three. An entry may leave them out.
    nominal: Quantity | None = field(quantities.VOLUME, default=None)  # type: ignore[assignment]
    """Nominal volume: The volume that it is marked with."""
    expansion: Quantity | None = field(EXPANSION, default=None)  # type: ignore[assignment]
    """Cubical expansion: The coefficient of its metal, or "mild steel" or "stainless"."""
    reference_temperature: Quantity | None = field(  # type: ignore[assignment]
        quantities.REFERENCE_TEMPERATURE, default=None
    )
    """Reference temperature: The temperature at which its volume is stated."""
    like: str = field(TEXT, default="")
    """Like: The id of a listed prover of the same make. The default is the job's `like`."""


@declare
class ListedJob(OrderDetails):
    """A job. The controller offers it until it is finished."""

    # What the rest of the office needs to know of a method.
    RUN_KEY_NAMING_STANDARDS: ClassVar[str] = ""  # in a sheet's [[run]]; "" if it names none
    USES_WEIGHING_SCALE: ClassVar[bool] = False
    NOT_IN_IDEAL_RUN: ClassVar[str] = ""  # a part of the method that adds to the expected U

    id: str = field(NAME)
    """Job number: The lab's own number for this job. Never reuse one."""
    customer: str = field(TEXT, default="")
    """Customer: The id or the name of the customer. The default is the listed prover's owner."""
    method: str = field(METHOD)
    """Method: How the prover is to be calibrated."""
    prover: str | Prover | None = field(IdOrTableKind(Prover), default=None)
    """Prover: The id of a listed prover, or a table that describes one. A job needs this key,
    `provers` or `trailer`."""
    provers: Sequence[str | BatchEntry] = field(
        list_of(IdOrTableKind(BatchEntry), MOST_PROVERS, NO_PROVERS), default=()
    )
    """Provers: Those of a batch, in the order of work. Each gets a record of its own."""
    trailer: str = field(TEXT, default="")
    """Trailer: Makes a batch of all the listed provers on this trailer."""
    like: str = field(TEXT, default="")
    """Like: The id of a listed prover. It describes each of `provers` that is not listed."""
    controller: str = field(CONTROLLER, default="")
    """Controller: The controller that gets this job. The default is every controller."""
    uncertainty: Uncertainties = field(Uncertainties, default_factory=Uncertainties)
    """Uncertainty: Standard uncertainties for this job. They go on top of the lab's."""
    neck: NeckRequest | None = field(NeckRequest, default=None)
    """Neck scale: Asks for a calibration of the neck scale."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""

    @property
    def is_batch(self) -> bool:
        return self.prover is None

    def validate(self) -> None:
        for key in ("provers", "trailer", "like"):
            if self.prover and getattr(self, key):
                raise self.error(key, "cannot stand beside prover, which is for a job of one")
        if not (self.prover or self.provers or self.trailer):
            raise self.missing("prover")

    def plan(self, draft: "OrderDraft") -> Plan:
        """Plan the work on one prover, and add the method's own tables to the draft of its sheet.

        Raises SheetError for a job that the crew could not carry out.
        """
        raise NotImplementedError

    def ideal_sheet(self, order: "Order", nominal_l: float) -> dict[str, object]:
        """One of the job's orders with a made-up run, from which its U is predicted."""
        raise NotImplementedError
