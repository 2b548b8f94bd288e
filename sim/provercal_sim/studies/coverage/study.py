"""Many outcomes of a method, as its bias, its coverage and the width of its intervals."""

import math
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from provercal_sim.studies.coverage.outcome import CoverageOutcome, outcome_of, outcome_with_chips
from provercal_sim.world.weather import Climate

LEAST_COVERAGE, WIDEST, LARGEST_MEAN_MISS = 0.94, 1.5, 0.3
_PROBABILITY, _K = 0.9545, 2.0  # the example lab's, and its factor for a well-known scatter
_RULES = {
    "stated": "as stated",
    "of_the_mean": "repeatability as s / √n",
    "counted_once": "and readings counted once",
    "independent_drops": "drops independent (wrong)",
}


def study(
    method: str, trials: int, first_seed: int, with_chips: bool, climate: Climate
) -> dict[str, Any]:
    seeds = range(first_seed, first_seed + trials)
    trial = partial(outcome_with_chips if with_chips else outcome_of, method, climate=climate)
    with ProcessPoolExecutor() as pool:
        return figures_of(list(pool.map(trial, seeds, chunksize=10)))


def figures_of(outcomes: list[CoverageOutcome]) -> dict[str, Any]:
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
        "budgets": {rule: judged(errors, expanded) for rule, expanded in widths.items()},
    }


def judged(errors: list[float], expanded: list[float]) -> dict[str, float]:
    """`u_over_needed` is how far every U could be divided down, and still cover as claimed."""
    shares = sorted(abs(error) / u for error, u in zip(errors, expanded, strict=True))
    return {
        "expanded_uncertainty_L": statistics.fmean(expanded),
        "coverage": sum(share <= 1 for share in shares) / len(shares),
        "u_over_needed": 1 / shares[math.ceil(_PROBABILITY * len(shares)) - 1],
    }


def covers(figures: dict[str, Any]) -> bool:
    return bool(figures["budgets"]["stated"]["coverage"] >= LEAST_COVERAGE)


def in_words(method: str, figures: dict[str, Any]) -> str:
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
