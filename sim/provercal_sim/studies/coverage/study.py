"""Summarise many calibrations by one method: its bias, its coverage, and the width of its U."""

import math
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import TypedDict

from provercal_sim.studies.coverage.outcome import CoverageOutcome, outcome_of, outcome_with_chips
from provercal_sim.world.weather import Climate

LEAST_COVERAGE, WIDEST, LARGEST_MEAN_MISS = 0.94, 1.5, 0.3
_PROBABILITY, _K = 0.9545, 2.0  # the example lab's probability, and its k for a known scatter
# The rules for U that the study compares, and their labels.
_RULES = {
    "stated": "as stated",
    "of_the_mean": "repeatability as s / √n",
    "counted_once": "and readings counted once",
    "independent_drops": "drops independent (wrong)",
}


class BudgetFigures(TypedDict):
    """How well the intervals from one rule for U fit the true errors."""

    expanded_uncertainty_L: float  # the mean U
    coverage: float  # the share of trials whose error is within U
    u_over_needed: float  # the factor by which every U could shrink and still cover as claimed


class CoverageFigures(TypedDict):
    """One method's entry in the JSON of `provercal-sim coverage`."""

    trials: int
    bias_L: float  # the mean error
    mean_miss_U: float  # the mean of error / U
    error_sd_L: float
    run_sd_L: float  # pooled over all trials
    budgets: dict[str, BudgetFigures]  # by the rule for U


def study(
    method: str, trials: int, first_seed: int, with_chips: bool, climate: Climate
) -> CoverageFigures:
    """Run this many calibrations on all cores, with consecutive seeds."""
    seeds = range(first_seed, first_seed + trials)
    trial = partial(outcome_with_chips if with_chips else outcome_of, method, climate=climate)
    with ProcessPoolExecutor() as pool:
        return coverage_figures(list(pool.map(trial, seeds, chunksize=10)))


def coverage_figures(outcomes: list[CoverageOutcome]) -> CoverageFigures:
    """Work out the bias, and how well each rule for U covers the errors."""
    errors = [each.error for each in outcomes]
    pooled = sum(each.run_variance * each.run_dof for each in outcomes)
    run_sd = math.sqrt(pooled / sum(each.run_dof for each in outcomes))
    widths: dict[str, list[float]] = {rule: [] for rule in _RULES}
    for each in outcomes:
        of_the_mean = run_sd / math.sqrt(each.runs_averaged)
        widths["stated"].append(each.expanded)
        widths["of_the_mean"].append(_K * math.hypot(each.common, of_the_mean, each.readings))
        widths["counted_once"].append(_K * math.hypot(each.common, of_the_mean))
        widths["independent_drops"].append(each.expanded_if_drops_independent)
    if all(map(math.isclose, widths["independent_drops"], widths["stated"])):
        del widths["independent_drops"]  # no standard is used twice in a run
    return {
        "trials": len(outcomes),
        "bias_L": statistics.fmean(errors),
        "mean_miss_U": statistics.fmean(each.error / each.expanded for each in outcomes),
        "error_sd_L": statistics.stdev(errors),
        "run_sd_L": run_sd,
        "budgets": {rule: budget_figures(errors, expanded) for rule, expanded in widths.items()},
    }


def budget_figures(errors: list[float], expanded: list[float]) -> BudgetFigures:
    """Compare each trial's error with its U."""
    shares = sorted(abs(error) / u for error, u in zip(errors, expanded, strict=True))
    return {
        "expanded_uncertainty_L": statistics.fmean(expanded),
        "coverage": sum(share <= 1 for share in shares) / len(shares),
        "u_over_needed": 1 / shares[math.ceil(_PROBABILITY * len(shares)) - 1],
    }


def meets_coverage(figures: CoverageFigures) -> bool:
    """Return whether the stated U covers the truth often enough."""
    return figures["budgets"]["stated"]["coverage"] >= LEAST_COVERAGE


def in_words(method: str, figures: CoverageFigures) -> str:
    """Format one method's figures for the terminal."""
    miss = figures["mean_miss_U"]
    lines = [
        f"{method}: {figures['trials']} trials, bias {1000 * figures['bias_L']:+.2f} mL "
        f"({miss:+.2f} U{', too large' * (abs(miss) >= LARGEST_MEAN_MISS)}), "
        f"standard deviation {1000 * figures['error_sd_L']:.2f} mL"
    ]
    for rule, found in figures["budgets"].items():
        verdict = "  too wide" if found["u_over_needed"] > WIDEST else ""
        verdict = "  too narrow" if found["coverage"] < LEAST_COVERAGE else verdict
        lines.append(
            f"  {_RULES[rule]:27} U {1000 * found['expanded_uncertainty_L']:6.2f} mL  "
            f"covers {100 * found['coverage']:5.1f} %  "
            f"U / needed {found['u_over_needed']:.2f}{verdict}"
        )
    return "\n".join(lines)
