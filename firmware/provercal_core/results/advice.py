"""For an undecided verdict: the term that dominates the uncertainty, and what would settle it.

`compute` leaves this out, so that a small heap need not hold these sentences.
"""

from provercal_core.results import checks
from provercal_core.results.evaluation import main_volume
from provercal_core.rounding import amount
from provercal_core.schema.job import SIMPLE_ACCEPTANCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.models.context import ModelContext
    from provercal_core.models.error_terms import Source
    from provercal_core.results.evaluation import Evaluation
    from provercal_core.results.types import Advice, Decision, Result, VolumeResult

_LARGE_K = 2.5  # about six degrees of freedom
_REMEDIES: "dict[Source, str]" = {
    "meniscus": "Only a closer reading of the neck makes that term smaller.",
    "repeatability": "Only runs that agree more closely make that term smaller.",
    "standard": "A standard with a smaller uncertainty would make that term smaller.",
    "temperature": "A better thermometer, or steadier water, would make that term smaller.",
    "expansion": "Water nearer the reference temperature would make that term smaller.",
    "scale": "A better weighing scale, or its calibration, would make that term smaller.",
    "air": "Better sensors for the air would make that term smaller.",
}


def add_advice(evaluation: "Evaluation", result: "Result") -> None:
    """Give each undecided verdict of the evaluation's result its `conformity_advice`."""
    if result.get("conformity") == "undecided":
        result["conformity_advice"] = _advise(evaluation, result, main_volume(result), True)
    found = result.get("as_found")
    if found and found.get("conformity") == "undecided":
        found["conformity_advice"] = _advise(evaluation, found, found, False)


def _advise(
    evaluation: "Evaluation", decision: "Decision", volume: "VolumeResult", is_as_left: bool
) -> "list[Advice]":
    """The largest term comes first, and then the ways to settle the verdict."""
    context, code = evaluation.context, decision["conformity_code"]
    advice = _largest_term(context, volume)
    if code == "check_failed":
        names = ", ".join(checks.failed(evaluation.checks))
        message = "There is no verdict until every check passes. A further run may settle it."
        return advice + [_advice("mend_checks", message, checks=names)]
    if code == "runs_disagree":
        message = "Only setting a run aside, for a known cause, would settle the verdict as found."
        return advice + [_advice("set_a_run_aside", message)]
    if is_as_left and context.prover.division:
        advice.append(_adjusting(context, volume))
    advice += _smaller_uncertainty(context, volume)
    return advice + _simple_acceptance(context, volume)


def _advice(code: str, message: str, **values: "float | str") -> "Advice":
    return {"message": message, "code": code, "values": values}


def _largest_term(context: "ModelContext", volume: "VolumeResult") -> "list[Advice]":
    if not volume["standard_uncertainty_L"]:
        return []
    line = max(volume["budget"], key=lambda each: each["contribution_L"])
    name, share = line["name"], (line["contribution_L"] / volume["standard_uncertainty_L"]) ** 2
    message = f"The largest term of the uncertainty is {name}, with {100 * share:.0f} % of u²."
    source = context.terms.sources.get(name, "other")
    return [_advice("largest_term", message, name=name, share=share, source=source)]


def _adjusting(context: "ModelContext", volume: "VolumeResult") -> "Advice":
    room = (context.prover.tolerance_l or 0.0) - volume["expanded_uncertainty_L"]
    if room <= 0:
        message = "Adjusting the scale cannot settle it while U is as large as the tolerance."
        return _advice("adjusting_cannot_help", message)
    within = amount(room, context.prover.reading_unit)
    message = f"Adjusting the scale would settle it: an error of under ±{within} passes."
    return _advice("adjust_scale", message, largest_error_L=room)


def _smaller_uncertainty(context: "ModelContext", volume: "VolumeResult") -> "list[Advice]":
    """How small U would have to be, and what makes it smaller."""
    stated, unit = context.sheet.uncertainty, context.prover.reading_unit
    margin = (context.prover.tolerance_l or 0.0) - abs(volume["error_L"])
    expanded, k = volume["expanded_uncertainty_L"], volume["coverage_factor"]
    verdict = "pass" if margin > 0 else "fail"
    message = f"U is {amount(expanded, unit)}. With U under {amount(abs(margin), unit)}, "
    message += f"the prover would {verdict}."
    found = [_advice("smaller_uncertainty", message, needed_L=abs(margin), verdict=verdict)]
    if k > _LARGE_K and volume["degrees_of_freedom"] and volume["degrees_of_freedom"] < 10:
        message = f"k is {k:.1f}, because few runs show the scatter. More runs, or a figure from "
        found.append(_advice("more_runs", message + "the control chart, would lower it.", k=k))
    line = max(volume["budget"], key=lambda each: each["contribution_L"])
    source = context.terms.sources.get(line["name"])
    if source == "meniscus" and not (stated.reading_per_division or stated.meniscus):
        message = "A reading counts as a quarter of a division. A lab that reads more closely can "
        message += "state that as reading_per_division under [uncertainty]."
        found.append(_advice("state_reading_uncertainty", message))
    elif source:
        found.append(_advice("reduce_term", _REMEDIES[source], source=source))
    return found


def _simple_acceptance(context: "ModelContext", volume: "VolumeResult") -> "list[Advice]":
    tolerance = context.prover.tolerance_l or 0.0
    if volume["expanded_uncertainty_L"] < tolerance:
        verdict = "pass" if checks.within(volume["error_L"], tolerance) else "fail"
        message = f"If the customer agrees to simple acceptance, the prover would {verdict}."
        return [_advice("agree_simple_acceptance", message, verdict=verdict)]
    if context.sheet.job.decision_rule == SIMPLE_ACCEPTANCE:
        message = "Simple acceptance was agreed, but it applies only with U below the tolerance."
        return [_advice("simple_acceptance_barred", message)]
    return []
