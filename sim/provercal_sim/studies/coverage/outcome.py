"""One calibration's true error, its stated U, and the parts of its budget."""

import math
import statistics
from collections import Counter
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from provercal_core.calculation import evaluate, read_sheet
from provercal_core.methods.transfer import TransferRun
from provercal_core.models.mean_volume import MeanVolume
from provercal_core.schema.sheet import Sheet
from provercal_core.uncertainty.budget import Budget
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.coverage.direct_readings import CLAIMED, ErrorSpreads
from provercal_sim.studies.coverage.quick_job import MILD, calibrate
from provercal_sim.studies.trial import run_trial
from provercal_sim.world.weather import Climate

if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number


@dataclass(frozen=True)
class CoverageOutcome:
    """One calibration's error and budget, in litres."""

    error: float  # the stated volume minus the true volume
    expanded: float  # the stated U
    expanded_if_drops_independent: float
    common: float  # the standard uncertainty from errors that all runs share
    readings: float  # the standard uncertainty from single readings
    runs_averaged: int
    run_variance: float
    run_dof: int


class _ReadingTrackingBudget(Budget):
    """A budget that also notes which of its lines are errors of single readings."""

    def __init__(self) -> None:
        super().__init__()
        self.readings: set[str] = set()

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: float | None = None
    ) -> "Number":
        self.readings.add(name)
        return super().independent(name, u, unit, distribution, dof)


def outcome_of(
    method: str, seed: int, spreads: ErrorSpreads = CLAIMED, climate: Climate = MILD
) -> CoverageOutcome:
    """Run one quick calibration, with no chips or screens."""
    job, truth = calibrate(method, seed, spreads, climate)
    return _outcome(evaluate(read_sheet(job.sheet_to_compute())).main, truth)


def outcome_with_chips(method: str, seed: int, climate: Climate = MILD) -> CoverageOutcome:
    """Run one calibration on the whole bench, from the chips to the archived record."""
    trial = run_trial(replace(SCENARIOS[method], climate=climate), seed, pace=QUICK_PACE)
    return _outcome(trial.calibration.evaluation.main, trial.true_volume_l)


def _outcome(volume: MeanVolume, truth: float) -> CoverageOutcome:
    budget = _ReadingTrackingBudget()
    stated = volume.result(budget)
    lines = {line["name"]: line["contribution_L"] for line in stated["budget"]}
    del lines["repeatability"]
    # An LPG prover's volume is from one run, and its scatter from the runs at 0 psig.
    runs = volume.run_volumes if volume.run_volumes[1:] else volume.other_run_volumes
    return CoverageOutcome(
        error=volume.value - truth,
        expanded=stated["expanded_uncertainty_L"],
        expanded_if_drops_independent=_expanded_if_drops_independent(volume.context.sheet),
        common=math.hypot(*(u for name, u in lines.items() if name not in budget.readings)),
        readings=math.hypot(*(lines[name] for name in budget.readings)),
        runs_averaged=len(volume.run_volumes),
        run_variance=statistics.variance(runs),
        run_dof=len(runs) - 1,
    )


def _expanded_if_drops_independent(sheet: Sheet) -> float:
    """Return a deliberately wrong U, as if each drop had its own error of the standard's volume.

    The errors of n drops then add up to 1/√n of what one shared error gives.
    """
    wrong = read_sheet(sheet.to_json())
    run = wrong.run[-1]
    drops = Counter(drop.standard for drop in run.drops) if isinstance(run, TransferRun) else {}
    for standard in wrong.standard:
        standard.k *= math.sqrt(drops.get(standard.id, 1))
        standard.correlation_group = ""
    return evaluate(wrong).main.result()["expanded_uncertainty_L"]
