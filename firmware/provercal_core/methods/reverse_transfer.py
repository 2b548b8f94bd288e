"""Reverse transfer: a slicker-plate prover is emptied into a neck-scale standard (SP 250-72 4.2.3).

Its equation is a transfer's with one term: the standard that received the water.
"""

from provercal_core.methods.transfer import Drop, TransferModel
from provercal_core.models.context import ModelContext
from provercal_core.results.evaluation import Evaluation
from provercal_core.results.mean_of_runs import evaluate_mean_of_runs
from provercal_core.schema import quantities
from provercal_core.schema.kinds import list_of
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.runs import Run, net_added
from provercal_core.schema.sheet import MOST_RUNS, Sheet
from provercal_core.schema.table import declare, field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_GOES_INSIDE = "goes inside received = { … }, since the standard's neck is the one read"


@declare
class Received(Drop):
    """The standard, once the prover was emptied into it.

    The standard's `volume` must be the one for the state that it was in, dry or wetted.
    """

    added: Quantity | None = field(quantities.VOLUME, default=None)
    """Added by glassware: Water put into the standard to bring the level onto its scale."""
    removed: Quantity | None = field(quantities.VOLUME, default=None)
    """Removed by glassware: Water taken out of the standard for the same reason."""

    @property
    def added_l(self) -> float:
        return net_added(self.added, self.removed)


@declare
class ReverseTransferRun(Run):
    """A run whose water went into a standard."""

    MISPLACED = {"added": _GOES_INSIDE, "removed": _GOES_INSIDE}

    received: Received = field(Received)
    """Received: What was observed in the standard."""


@declare
class ReverseTransferSheet(Sheet):
    """A calibration by reverse transfer."""

    run: "Sequence[ReverseTransferRun]" = field(list_of(ReverseTransferRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> Evaluation:
        context, runs = ModelContext(self), []
        for run in self.run:
            runs.append(TransferModel(run, [run.received], context))
            standard = context.standards.find(run.received.standard, run.received)
            if standard.division is None:
                raise run.error("received", standard.id + " has no division, so no neck to read")
        return evaluate_mean_of_runs(runs, None)


SHEET = ReverseTransferSheet
