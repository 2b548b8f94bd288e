"""Whether a prover is within its tolerance: the decision rule of SOP 19 6.2."""

from provercal_core.results import checks
from provercal_core.schema.vessels import Prover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Conformity, ConformityCode, Decision, VolumeResult


def decide(volume: "VolumeResult", prover: Prover, a_check_failed: bool) -> "Decision":
    """The decision on a volume. It is empty if the prover has no tolerance."""
    tolerance = prover.tolerance_l
    if tolerance is None:
        return {}
    error, expanded = abs(volume["error_L"]), volume["expanded_uncertainty_L"]
    if a_check_failed:
        return _decision("undecided", "check_failed", "A check has failed.")
    if error + expanded < tolerance:
        message = "The error plus its uncertainty is inside the tolerance."
        return _decision("pass", "inside", message)
    if error - expanded > tolerance:
        message = "The error less its uncertainty is outside the tolerance."
        return _decision("fail", "outside", message)
    if expanded >= tolerance:
        message = "The uncertainty alone reaches the tolerance."
        return _decision("undecided", "uncertainty_reaches_tolerance", message)
    message = "The uncertainty interval spans the limit of the tolerance."
    return _decision("undecided", "interval_spans_limit", message)


def decide_as_found(volume: "VolumeResult", prover: Prover, a_check_failed: bool) -> "Decision":
    """The same for the volume as found, whose runs no check has held against each other."""
    if prover.tolerance and len(volume["runs_L"]) > 1:
        agreement = checks.repeatability(volume["runs_L"], prover)
        if not agreement["passed"]:
            message = "The as-found runs disagree. " + agreement["message"]
            return _decision("undecided", "runs_disagree", message)
    return decide(volume, prover, a_check_failed)


def _decision(conformity: "Conformity", code: "ConformityCode", message: str) -> "Decision":
    return {"conformity": conformity, "conformity_message": message, "conformity_code": code}
