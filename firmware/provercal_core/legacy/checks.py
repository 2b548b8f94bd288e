"""The checks on a calibration, and the conformity of its prover."""

import math

from provercal_core.legacy.settings import Scatter
from provercal_core.legacy.vessels import Prover
from provercal_core.rounding import Rounding, amount
from provercal_core.uncertainty import quantiles, series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Check: TypeAlias = "dict[str, Any]"

AGREEMENT = 0.0002  # of the nominal volume: SOP 19 2.4.3.11
MOST_DROPS = 15  # SOP 19 2.2.1
_LARGEST_PLAUSIBLE_ERROR = 0.02


def check(passed: bool, message: str) -> "Check":
    return {"passed": passed, "message": message}


def within(value: float, limit: float) -> bool:
    """Whether a value is at most its limit, where one that is on it may be off by rounding."""
    return abs(value) <= limit * (1 + 1e-9)


def is_plausible(volume: float, nominal: float) -> bool:
    return within(volume / nominal - 1, _LARGEST_PLAUSIBLE_ERROR)


def repeatability(runs: "list[float]", prover: Prover) -> "Check":
    if len(runs) < 2:
        return check(False, "Only one run counts; two that agree are needed.")
    spread, limit = series.spread(runs), AGREEMENT * prover.nominal
    shown = Rounding(prover.unit, limit, 3)
    return check(
        within(spread, limit),
        f"The range of {len(runs)} runs is {shown.text(spread)}; "
        + f"the limit is {shown.text(limit)} (0.02 % of nominal).",
    )


def f_test(runs: "list[float]", accepted: Scatter) -> "Check":
    """SOP 19 3.6."""
    assert accepted.dof is not None
    ratio = (series.standard_deviation(runs) / accepted.sd) ** 2
    limit = quantiles.fisher_f(0.95, len(runs) - 1, accepted.dof)
    return check(
        ratio < limit,
        f"F is {ratio:.2f}; the 95 % limit of F({len(runs) - 1}, {accepted.dof:g}) is {limit:.2f}.",
    )


def drop_limit(drops: int) -> "Check":
    counted = "one drop" if drops == 1 else f"{drops} drops"
    return check(drops <= MOST_DROPS, f"A run took {counted}; the limit is {MOST_DROPS}.")


def adjustment_validated(validated: bool) -> "Check":
    if validated:
        return check(True, "A further run was made after the scale was last moved.")
    return check(False, "The scale was moved, and no later run validates the setting.")


def plausible_volume(runs: "list[float]", prover: Prover, confirmed: bool = False) -> "Check":
    """Catches a drop that was left out or written twice, and a reading in the wrong unit."""
    worst = max(runs, key=lambda volume: abs(volume - prover.nominal))
    if is_plausible(worst, prover.nominal):
        return check(True, "Every run is within 2 % of the nominal volume.")
    found = f"A run gives {amount(worst, prover.unit, 5)}, over 2 % from the nominal volume"
    advice = ": look for a missing or doubled entry, or a wrong unit."
    if min(runs) <= 0:  # which no confirmation makes true
        return check(False, found + advice)
    if confirmed:
        return check(True, found + ". The crew confirmed that the prover is that far out.")
    advice += " If it is true, a typed sheet needs far_from_nominal_confirmed = true under [job]."
    return check(False, found + advice)


def as_found_disagreement(runs: "list[float]", prover: Prover) -> str:
    """Why these runs cannot decide the conformity as found, or ""."""
    agreement = repeatability(runs, prover)
    if len(runs) < 2 or agreement["passed"]:
        return ""
    return "The as-found runs disagree. " + str(agreement["message"])


def chauvenet(runs: "list[float]") -> "list[int]":
    """The runs so far out that under half of one is expected there. That takes five or more."""
    sd = series.standard_deviation(runs) if len(runs) > 1 else 0.0
    if sd < 1e-12 * abs(runs[0]) or not sd:
        return []
    mean = series.mean(runs)
    deviates = [abs(run - mean) / sd for run in runs]
    return [n for n, z in enumerate(deviates) if len(runs) * math.erfc(z / math.sqrt(2)) < 0.5]


def failed(checks: "dict[str, Check]") -> "list[str]":
    return sorted(name for name in checks if not checks[name]["passed"])


def conformity(
    volume: "dict[str, Any]", prover: Prover, checks: "dict[str, Check]"
) -> "tuple[str, str]":
    """The decision of SOP 19 6.2, and its ground."""
    tolerance = prover.tolerance
    assert tolerance is not None
    error, expanded = abs(volume["error_L"]), volume["expanded_uncertainty_L"]
    if failed(checks):
        return "undecided", "A check has failed."
    if error + expanded < tolerance:
        return "pass", "The error plus its uncertainty is inside the tolerance."
    if error - expanded > tolerance:
        return "fail", "The error less its uncertainty is outside the tolerance."
    if expanded >= tolerance:
        return "undecided", "The uncertainty alone reaches the tolerance."
    return "undecided", "The uncertainty interval spans the limit of the tolerance."
