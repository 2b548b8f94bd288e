"""What a `[[job]]` holds in every method. Each method's subclass is under `methods/`."""

from typing import TYPE_CHECKING, ClassVar

from provercal_core.schema import quantities
from provercal_core.schema.header import METHOD
from provercal_core.schema.job import OrderDetails
from provercal_core.schema.kinds import DATE, NAME, TEXT, WholeNumberKind, one_or_more
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import Prover
from provercal_host.lab_file.kinds import CONTROLLER, IdOrTableKind
from provercal_wire.plans import Plan

if TYPE_CHECKING:
    from provercal_host.job_plans.draft import OrderDraft

RUNS = WholeNumberKind(2, 20)
POINTS = one_or_more(quantities.NECK_READING, 6)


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
class ListedJob(OrderDetails):
    """A job. The controller offers it until it is finished."""

    # What the rest of the office needs to know of a method.
    RUN_KEY_NAMING_STANDARDS: ClassVar[str] = ""  # in a sheet's [[run]]; "" if it names none
    USES_WEIGHING_SCALE: ClassVar[bool] = False
    STARTS_ON_THE_SPOT: ClassVar[bool] = False  # whether the crew can start it with no listed job

    id: str = field(NAME)
    """Job number: The lab's own number for this job. Never reuse one."""
    customer: str = field(TEXT, default="")
    """Customer: The id or the name of the customer. The default is the listed prover's owner."""
    method: str = field(METHOD)
    """Method: How the prover is to be calibrated."""
    prover: str | Prover = field(IdOrTableKind(Prover))
    """Prover: The id of a listed prover, or a table that describes one."""
    controller: str = field(CONTROLLER, default="")
    """Controller: The controller that gets this job. The default is every controller."""
    uncertainty: Uncertainties = field(Uncertainties, default_factory=Uncertainties)
    """Uncertainty: Standard uncertainties for this job. They go on top of the lab's."""
    neck: NeckRequest | None = field(NeckRequest, default=None)
    """Neck scale: Asks for a calibration of the neck scale."""
    retired: str = field(DATE, default="")
    """Retired: The day on which it went out of use. It stays listed for its history."""

    def plan(self, draft: "OrderDraft") -> Plan:
        """Plan the job, and add the method's own tables to the draft of its sheet.

        Raises SheetError for a job that the crew could not carry out.
        """
        raise NotImplementedError
