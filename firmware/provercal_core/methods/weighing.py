"""Direct weighing: the prover itself is weighed (SP 250-72 4.1.1 and 4.1.2; SOP 15)."""

from provercal_core.models.context import ModelContext
from provercal_core.models.gravimetry import (
    GravimetricRunModel,
    WeighingModel,
    evaluate_weighed_runs,
)
from provercal_core.models.run import CONTAINED, DELIVERED
from provercal_core.models.weighing_scale import ScaleModel
from provercal_core.results.evaluation import Evaluation
from provercal_core.schema.kinds import list_of
from provercal_core.schema.runs import MOST_POINTS, ScalePoint
from provercal_core.schema.sheet import MOST_RUNS
from provercal_core.schema.table import declare, field
from provercal_core.schema.weighing import WEIGHING, GravimetricRun, GravimetricSheet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import Basis
    from provercal_core.schema.weighing import Weighing
    from provercal_core.uncertainty.budget import Model


@declare
class WeighedPoint(ScalePoint):
    """A further level on a run's water, which may be weighed in place of measured in glassware."""

    MISPLACED = {}

    full: "Weighing | None" = field(WEIGHING, default=None)
    """Full: The weighing of the prover at this level."""


@declare
class DirectWeighingRun(GravimetricRun):
    """A run in which the prover is weighed. `full` needs `drained` or `dry`, or both."""

    full: "Weighing" = field(WEIGHING)
    """Full: The weighing of the full prover."""
    dry: "Weighing | None" = field(WEIGHING, default=None)
    """Dry: The weighing of the dry prover, for the contained volume. It carries over to later
    runs."""
    drained: "Weighing | None" = field(WEIGHING, default=None)
    """Drained: The weighing of the drained prover, for the delivered volume."""
    points: "Sequence[WeighedPoint]" = field(list_of(WeighedPoint, MOST_POINTS), default=())
    """Scale points: Further levels on this water, in order."""


@declare
class DirectWeighingSheet(GravimetricSheet):
    """A calibration by direct weighing."""

    run: "Sequence[DirectWeighingRun]" = field(list_of(DirectWeighingRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> Evaluation:
        context = ModelContext(self)
        scale = ScaleModel(self, context)
        runs: list[DirectWeighingModel] = []
        for run in self.run:
            runs.append(DirectWeighingModel(run, context, scale, runs[-1].dry if runs else None))
        return evaluate_weighed_runs(runs)


SHEET = DirectWeighingSheet


class DirectWeighingModel(GravimetricRunModel):
    """Full less drained is the delivered water, and full less dry the contained."""

    def __init__(
        self,
        run: DirectWeighingRun,
        context: ModelContext,
        scale: ScaleModel,
        earlier_dry: "WeighingModel | None",
    ) -> None:
        super().__init__(run, context, scale)
        self.dry = WeighingModel(run.dry, self) if run.dry else earlier_dry
        self._full = WeighingModel(run.full, self)
        self._light: dict[Basis, WeighingModel] = {}
        if run.drained:
            self._light[DELIVERED] = WeighingModel(run.drained, self)
        if self.dry:
            self._light[CONTAINED] = self.dry
        self.bases = [basis for basis in (DELIVERED, CONTAINED) if basis in self._light]
        if not self.bases:
            raise run.error("drained", "is missing, and so is dry; full needs one to go with it")
        self._points = {
            point: WeighingModel(point.full, self) for point in run.points if point.full
        }

    def volume(self, reading: float, basis: "Basis | None" = None) -> "Model":
        return self.weighed([(self._full, self._light[basis or self.bases[0]])], reading)

    def weighed_point(self, point: ScalePoint, reading: float) -> "Model | None":
        """The point's own weighing holds any water that glassware added before it."""
        if not isinstance(point, WeighedPoint) or not point.full:
            return None
        return self.by_weight_alone([(self._points[point], self._light[self.bases[0]])], reading)
