"""Puts the core's advice on an undecided verdict into words that fit the screen."""

from collections.abc import Mapping
from dataclasses import dataclass

from provercal_core.calculation import evaluate, read_sheet
from provercal_core.results import conformity
from provercal_core.results.advice import add_advice
from provercal_core.results.evaluation import main_volume
from provercal_core.results.types import Advice, Result
from provercal_core.rounding import amount
from provercal_core.schema.vessels import Prover
from provercal_firmware.record_contents import order_of
from provercal_wire.records import Record

# By the term's source. A term with no source here is called by its name in the budget.
_TERMS = {
    "meniscus": "neck reading",
    "repeatability": "runs' scatter",
    "standard": "standard",
    "temperature": "temperature",
    "expansion": "expansion",
    "scale": "weighing",
    "air": "air",
}
_FURTHER_ADVICE = {
    "adjusting_cannot_help": "Adjusting cannot: U is as large as the tolerance.",
    "state_reading_uncertainty": "The office can state the lab's own reading uncertainty.",
    "simple_acceptance_barred": "Simple acceptance needs U below the tolerance.",
}
_LONGEST_TERM = 14
_FINEST_SETTING = 0.1  # of a division; no hand sets a scale more closely


@dataclass(frozen=True)
class Hint:
    """Why a verdict is undecided, and what would settle it."""

    largest_term: str  # a short sentence, or "" if U is zero
    remedy: str  # the best one, on one line
    remedies: list[str]  # all of them, as whole sentences


def with_advice(sheet: Mapping[str, object], ignoring_checks: bool = False) -> Result:
    """Compute a sheet, and advise on each undecided verdict.

    Between runs the checks are ignored, since they cannot all have passed yet.
    """
    typed = read_sheet(sheet)
    evaluation = evaluate(typed)
    result = evaluation.result()
    if ignoring_checks:
        decision = conformity.decide(main_volume(result), typed, a_check_failed=False)
        if "conformity" in decision:
            result["conformity"] = decision["conformity"]
            result["conformity_code"] = decision["conformity_code"]
    add_advice(evaluation, result)
    return result


def allows_adjusting(plan: Mapping[str, object]) -> bool:
    """Whether a job's plan lets a scale move, after a run or under pressure."""
    return not plan.get("fixed_scale") or plan.get("adjust", "none") != "none"


def record_allows_adjusting(record: Record) -> bool:
    """The same for the plan that a record was worked to."""
    order = order_of(record)
    return order is None or allows_adjusting(order.plan)


def hint(advice: list[Advice], prover: Prover, may_adjust: bool) -> Hint:
    """Word a verdict's `conformity_advice`. Leave out adjusting if the scale may not be moved."""
    values = {each["code"]: each["values"] for each in advice}
    term, unit = "", prover.reading_unit
    if largest := values.get("largest_term"):
        name = _TERMS.get(str(largest["source"]), str(largest["name"])[:_LONGEST_TERM])
        term = f"Largest term: {name}."
    found: list[tuple[str, str]] = []  # each remedy on one line, and as a whole sentence
    if "mend_checks" in values:
        found.append(("Every check must pass first.", "Every check must pass first."))
    if "set_a_run_aside" in values:
        found.append(("Set the bad run aside.", "Setting the bad run aside would settle it."))
    room = float(values["adjust_scale"]["largest_error_L"]) if "adjust_scale" in values else 0.0
    if may_adjust and room > _FINEST_SETTING * (prover.division_l or 0.0):
        whole = f"Adjusting the scale to within ±{amount(room, unit, 2)} would settle it."
        found.append(("Adjusting the scale would settle it.", whole))
    if "more_runs" in values:
        found.append(("More runs may settle it.", "More runs would lower the uncertainty."))
    if smaller := values.get("smaller_uncertainty"):
        needed = f"U under {amount(float(smaller['needed_L']), unit, 2)} would settle it."
        found.append((needed, needed))
    remedies = [whole for _, whole in found]
    remedies += [sentence for code, sentence in _FURTHER_ADVICE.items() if code in values]
    if simple := values.get("agree_simple_acceptance"):
        verdict = simple["verdict"]
        remedies.append(f"By simple acceptance, if the customer agrees, it would {verdict}.")
    return Hint(term, found[0][0] if found else "", remedies)
