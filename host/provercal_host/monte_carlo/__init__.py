"""Propagation of distributions (JCGM 101) through the core's own models. Importing loads numpy."""

from typing import Any

from provercal_core.legacy import calculation
from provercal_host.errors import Refusal
from provercal_host.monte_carlo.intervals import summary
from provercal_host.monte_carlo.sampling import sample

MOST_TRIALS = 10_000_000  # every trial's result is kept for sorting: 80 MB
_FEWEST_OUTSIDE = 100  # trials beyond the interval; with fewer, its ends are guesses


def propagate(sheet: dict[str, Any], trials: int, seed: int) -> dict[str, Any]:
    """The `monte_carlo` part of a result, with each volume under its own key."""
    evaluation = calculation.evaluate(sheet)
    coverage = evaluation.sheet.settings.value("coverage")
    fewest = round(_FEWEST_OUTSIDE / (1 - coverage))
    if fewest > MOST_TRIALS:
        raise Refusal("--monte-carlo: the sheet's coverage is too near 100 % to be sampled")
    if not fewest <= trials <= MOST_TRIALS:
        raise Refusal(
            f"--trials: must be from {fewest} to {MOST_TRIALS} at {100 * coverage:g} % coverage"
        )
    if seed < 0:
        raise Refusal("--seed: must not be negative")
    part: dict[str, Any] = {"trials": trials, "seed": seed, "coverage": coverage}
    unit = evaluation.sheet.prover.unit
    for name, volume in evaluation.volumes.items():
        part[name] = summary(sample(volume, trials, seed), coverage, volume.statement(), unit)
    for stated in evaluation.parts.get("points", []):
        values = sample(evaluation.marks[stated["mark_L"]], trials, seed)
        values += stated["mark_L"]
        drawn = summary(values, coverage, stated, unit)
        part.setdefault("points", []).append({"mark_L": stated["mark_L"], **drawn})
        del values  # or two samples would be held at once
    return part
