"""Whether a prover is within its tolerance: the decision rules of SOP 19 6.2."""

from provercal_core.results import checks
from provercal_core.schema.job import GUARD_BAND, SIMPLE_ACCEPTANCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Conformity, ConformityCode, Decision, VolumeResult
    from provercal_core.schema.sheet import Sheet


def decide(volume: "VolumeResult", sheet: "Sheet", a_check_failed: bool) -> "Decision":
    """The decision on a volume. It is empty if the prover has no tolerance."""
    tolerance = sheet.prover.tolerance_l
    if tolerance is None:
        return {}
    error, expanded = abs(volume["error_L"]), volume["expanded_uncertainty_L"]
    rule = _rule(volume, sheet)
    if a_check_failed:
        return _decision(rule, "undecided", "check_failed", "A check has failed.")
    if rule == SIMPLE_ACCEPTANCE:
        if checks.within(error, tolerance):
            message = "The error is inside the tolerance, by simple acceptance."
            return _decision(rule, "pass", "simply_inside", message)
        message = "The error is outside the tolerance, by simple acceptance."
        return _decision(rule, "fail", "simply_outside", message)
    if error + expanded < tolerance:
        message = "The error plus its uncertainty is inside the tolerance."
        return _decision(rule, "pass", "inside", message)
    if error - expanded > tolerance:
        message = "The error less its uncertainty is outside the tolerance."
        return _decision(rule, "fail", "outside", message)
    if expanded >= tolerance:
        message = "The uncertainty alone reaches the tolerance."
        return _decision(rule, "undecided", "uncertainty_reaches_tolerance", message)
    message = "The uncertainty interval spans the limit of the tolerance."
    return _decision(rule, "undecided", "interval_spans_limit", message)


def decide_as_found(volume: "VolumeResult", sheet: "Sheet", a_check_failed: bool) -> "Decision":
    """The same for the volume as found, whose runs no check has held against each other."""
    if sheet.prover.tolerance and len(volume["runs_L"]) > 1:
        agreement = checks.repeatability(volume["runs_L"], sheet.prover)
        if not agreement["passed"]:
            message = "The as-found runs disagree. " + agreement["message"]
            return _decision(_rule(volume, sheet), "undecided", "runs_disagree", message)
    return decide(volume, sheet, a_check_failed)


def _rule(volume: "VolumeResult", sheet: "Sheet") -> str:
    """The job's rule. Simple acceptance gives way to the guard band unless U < tolerance."""
    is_precise = volume["expanded_uncertainty_L"] < (sheet.prover.tolerance_l or 0.0)
    return sheet.job.decision_rule if is_precise else GUARD_BAND


def _decision(
    rule: str, conformity: "Conformity", code: "ConformityCode", message: str
) -> "Decision":
    return {
        "conformity": conformity,
        "conformity_message": message,
        "conformity_code": code,
        "decision_rule": rule,
    }
