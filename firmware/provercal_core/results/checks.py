"""The checks that several methods make. Each gives a code, its values, and a sentence from them."""

import math

from provercal_core.models.error_terms import Scatter
from provercal_core.rounding import Rounding, amount
from provercal_core.schema.vessels import Prover
from provercal_core.uncertainty import quantiles, series

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Check, CheckName

AGREEMENT = 0.0002  # of the nominal volume: SOP 19 2.4.3.11
FAR_BUT_CONFIRMED = "far_from_nominal_confirmed"
_LARGEST_PLAUSIBLE_ERROR = 0.02


def check(passed: bool, code: str, message: str, **values: "float | str") -> "Check":
    return {"passed": passed, "message": message, "code": code, "values": values}


def failed(checks: "dict[CheckName, Check]") -> "list[CheckName]":
    return sorted([name for name in checks if not checks[name]["passed"]])


def within(value: float, limit: float) -> bool:
    """Whether a value is at most its limit, where one that is on it may be off by rounding."""
    return abs(value) <= limit * (1 + 1e-9)


def is_plausible(volume: float, nominal: float) -> bool:
    """Whether a volume is within 2 % of the nominal one."""
    return within(volume / nominal - 1, _LARGEST_PLAUSIBLE_ERROR)


def repeatability(volumes: "list[float]", prover: Prover) -> "Check":
    """The runs must agree within 0.02 % of the nominal volume."""
    runs = len(volumes)
    if runs < 2:
        return check(False, "one_run", "Only one run counts; two that agree are needed.", runs=runs)
    spread, limit = series.spread(volumes), AGREEMENT * prover.nominal.value
    shown = Rounding(prover.unit, limit, 3)
    message = f"The range of {runs} runs is {shown.text(spread)}; "
    message += f"the limit is {shown.text(limit)} (0.02 % of nominal)."
    passed = within(spread, limit)
    return check(passed, "range_of_runs", message, runs=runs, range_L=spread, limit_L=limit)


def f_test(volumes: "list[float]", accepted: Scatter) -> "Check":
    """The runs must not scatter more than the lab's runs usually do: SOP 19 3.6."""
    assert accepted.dof is not None
    f, dof = (series.standard_deviation(volumes) / accepted.sd) ** 2, len(volumes) - 1
    limit = quantiles.fisher_f(0.95, dof, accepted.dof)
    message = f"F is {f:.2f}; the 95 % limit of F({dof}, {accepted.dof:g}) is {limit:.2f}."
    return check(
        f < limit, "f_ratio", message, f=f, limit=limit, dof=dof, accepted_dof=accepted.dof
    )


def adjustment_validated(validated: bool) -> "Check":
    if validated:
        return check(True, "validated", "A further run was made after the scale was last moved.")
    message = "The scale was moved, and no later run validates the setting."
    return check(False, "not_validated", message)


def plausible_volume(volumes: "list[float]", prover: Prover, confirmed: bool = False) -> "Check":
    """Catches a drop that was left out or written twice, and a reading in the wrong unit."""
    nominal = prover.nominal.value
    worst = max(volumes, key=lambda volume: abs(volume - nominal))
    passed, code, message = True, "near_nominal", "Every run is within 2 % of the nominal volume."
    if not is_plausible(worst, nominal):
        message = f"A run gives {amount(worst, prover.unit, 5)}, over 2 % from the nominal volume"
        advice = ": look for a missing or doubled entry, or a wrong unit."
        if min(volumes) <= 0:  # which no confirmation makes true
            passed, code = False, "not_positive"
        elif confirmed:
            code, advice = (
                FAR_BUT_CONFIRMED,
                ". The crew confirmed that the prover is that far out.",
            )
        else:
            passed, code = False, "far_from_nominal"
            advice += (
                " If it is true, a typed sheet needs far_from_nominal_confirmed = true under [job]."
            )
        message += advice
    return check(passed, code, message, volume_L=worst, nominal_L=nominal)


def chauvenet(volumes: "list[float]") -> "list[int]":
    """The indices of outliers: runs so far out that under half of one is expected there.

    It takes five or more runs for any to be that far out.
    """
    sd = series.standard_deviation(volumes) if len(volumes) > 1 else 0.0
    if sd < 1e-12 * abs(volumes[0]) or not sd:
        return []
    mean = series.mean(volumes)
    deviates = [abs(volume - mean) / sd for volume in volumes]
    return [n for n, z in enumerate(deviates) if len(volumes) * math.erfc(z / math.sqrt(2)) < 0.5]
