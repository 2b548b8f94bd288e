"""Weigh tank: the prover is emptied into a tank, and its water weighed there (SP 250-72 4.1.4)."""

from provercal_core.models.context import ModelContext
from provercal_core.models.gravimetry import (
    GravimetricRunModel,
    WeighingModel,
    evaluate_weighed_runs,
)
from provercal_core.models.weighing_scale import ScaleModel
from provercal_core.results.evaluation import Evaluation
from provercal_core.schema.kinds import list_of
from provercal_core.schema.sheet import MOST_RUNS
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.weighing import WEIGHING, GravimetricRun, GravimetricSheet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import Basis
    from provercal_core.schema.weighing import Weighing
    from provercal_core.uncertainty.budget import Model


@declare
class TankLoad(Table):
    """One load of the tank."""

    full: "Weighing" = field(WEIGHING)
    """Tank full: The weighing of the tank with the water."""
    empty: "Weighing" = field(WEIGHING)
    """Tank empty: The weighing of the tank without it."""


@declare
class TankRun(GravimetricRun):
    """A run whose water is weighed in a tank."""

    weighings: "Sequence[TankLoad]" = field(
        list_of(TankLoad, 200, "a run needs at least one { full, empty }")
    )
    """Weighings: One for each load of the tank."""


@declare
class WeighTankSheet(GravimetricSheet):
    """A calibration with a weigh tank."""

    run: "Sequence[TankRun]" = field(list_of(TankRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> Evaluation:
        return evaluate_tank_runs(self, self.run)


SHEET = WeighTankSheet


class TankModel(GravimetricRunModel):
    """The run's water is the sum of the tank's loads."""

    def __init__(self, run: TankRun, context: ModelContext, scale: ScaleModel) -> None:
        super().__init__(run, context, scale)
        self._pairs = [
            (WeighingModel(load.full, self), WeighingModel(load.empty, self))
            for load in run.weighings
        ]

    def volume(self, reading: float, basis: "Basis | None" = None) -> "Model":
        return self.weighed(self._pairs, reading)


def evaluate_tank_runs(sheet: GravimetricSheet, runs: "Sequence[TankRun]") -> Evaluation:
    context = ModelContext(sheet)
    scale = ScaleModel(sheet, context)
    return evaluate_weighed_runs([TankModel(run, context, scale) for run in runs])
