"""Weighed fills: water is weighed in a tank before it fills the prover (SP 250-72 4.1.3)."""

from provercal_core.methods.weigh_tank import TankRun, evaluate_tank_runs
from provercal_core.results import checks
from provercal_core.results.evaluation import Evaluation
from provercal_core.schema import quantities
from provercal_core.schema.kinds import FLAG, list_of
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.sheet import MOST_RUNS
from provercal_core.schema.table import declare, field
from provercal_core.schema.weighing import GravimetricSheet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.results.types import Check

LONGEST_FILLING_S = 3 * 3600  # beyond which evaporation counts


@declare
class WeighedFillsRun(TankRun):
    """A run whose water was weighed in a tank on its way into the prover."""

    duration: Quantity | None = field(quantities.DURATION, default=None)
    """Duration: How long the filling took."""
    into_dry: bool = field(FLAG, default=False)
    """Filled from dry: True if the prover was dry. The run then gives the contained volume."""


@declare
class WeighedFillsSheet(GravimetricSheet):
    """A calibration by weighed fills."""

    run: "Sequence[WeighedFillsRun]" = field(list_of(WeighedFillsRun, MOST_RUNS), default=())
    """Runs: In the order in which they were made. At least one is needed."""

    def evaluate(self) -> Evaluation:
        evaluation = evaluate_tank_runs(self, self.run)
        durations = [run.duration.value for run in self.run if run.duration and not run.excluded]
        if durations:
            evaluation.checks["filling_time"] = _filling_time(max(durations))
        return evaluation


SHEET = WeighedFillsSheet


def _filling_time(longest: float) -> "Check":
    limit = LONGEST_FILLING_S
    message = f"The longest filling took {longest / 60:.0f} min; the limit is {limit // 60} min."
    return checks.check(longest <= limit, "longest_filling", message, time_s=longest, limit_s=limit)
