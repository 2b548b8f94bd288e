"""Water that is weighed in a tank before it fills the prover: SP 250-72 4.1.3."""

from provercal_core.legacy import checks, gravimetry
from provercal_core.legacy.evaluation import Evaluation
from provercal_core.legacy.methods.weigh_tank import TankRun
from provercal_core.legacy.scales import Scale
from provercal_core.legacy.sheet import Sheet

LONGEST_FILLING_S = 3 * 3600  # beyond which evaporation counts


def evaluate(sheet: Sheet) -> Evaluation:
    scale = Scale(sheet)
    every_run = [TankRun(table, sheet, scale, "duration into_dry") for table in sheet.run_tables()]
    evaluation = gravimetry.evaluate_weighed(sheet, every_run)
    durations = [run.duration for run in every_run if run.duration is not None and not run.excluded]
    if durations:
        evaluation.checks["filling_time"] = checks.check(
            max(durations) <= LONGEST_FILLING_S,
            f"The longest filling took {max(durations) / 60:.0f} min; the limit is 180 min.",
        )
    return evaluation
