"""The words on a verdict: the decision rule behind it, and what would settle an undecided one."""

from typing import TYPE_CHECKING

from provercal_core.schema.job import GUARD_BAND, SIMPLE_ACCEPTANCE
from provercal_core.schema.sheet import Sheet

if TYPE_CHECKING:
    from provercal_core.results.types import Advice, Decision

_RULES = {
    GUARD_BAND: (
        "in tolerance if the absolute error plus U is less than the tolerance; out of tolerance "
        "if the absolute error minus U is greater than the tolerance; otherwise undecided."
    ),
    SIMPLE_ACCEPTANCE: (
        "simple acceptance, as agreed with the customer (NIST SOP 19 6.2): in tolerance if the "
        "absolute error does not exceed the tolerance; otherwise out of tolerance. U is below the "
        "tolerance, and is not added to the error. For an error near the limit, the risk of a "
        "wrong verdict is up to 50 %."
    ),
}
_NOT_APPLIED = (
    "Simple acceptance was agreed with the customer, but was not applied, because U is not below "
    "the tolerance (NIST SOP 19 6.2)."
)
# The core words these for the lab. A customer has no lab file and no control chart.
_FOR_THE_CUSTOMER = {
    "state_reading_uncertainty": "A closer reading of the neck would make that term smaller.",
    "more_runs": "More runs would lower the coverage factor k.",
    "simple_acceptance_barred": "",  # the rule's own text says it
}


def rule_text(decision: "Decision", sheet: Sheet) -> str:
    """State the rule that gave this decision. Say so if the job agreed on another."""
    applied = decision["decision_rule"]
    return _RULES[applied] + ("" if applied == sheet.job.decision_rule else f" {_NOT_APPLIED}")


def advice_for_lab(decision: "Decision") -> list[str]:
    """Return a sentence for the largest term, and for each way to settle an undecided verdict."""
    return [each["message"] for each in decision.get("conformity_advice", [])]


def advice_for_customer(decision: "Decision") -> list[str]:
    """Return the same advice, without what only the lab can understand."""
    return list(filter(None, map(_in_customers_words, decision.get("conformity_advice", []))))


def _in_customers_words(advice: "Advice") -> str:
    if advice["code"] == "largest_term":
        name, percent = advice["values"]["name"], 100 * float(advice["values"]["share"])
        return f"The largest term of the uncertainty is {name} ({percent:.0f} % of the variance)."
    return _FOR_THE_CUSTOMER.get(advice["code"], advice["message"])
