"""A validation as the sections of a report."""

from provercal_core import VERSION
from provercal_core.rounding import fixed
from provercal_host.report.blocks import (
    Block,
    Facts,
    Grid,
    Items,
    Paragraph,
    Section,
    sentence_case,
)
from provercal_host.validation import Validation, running_on
from provercal_host.validation.examples import WITHOUT_EXAMPLE
from provercal_host.validation.references import PUBLISHED, ReferenceCase, ValueOutcome

TITLE, SUBJECT = "Software validation", "Worked examples and check values"
_HEAD = ["Quantity", "Unit", "Expected", "Tolerance", "Obtained", "Verdict"]
_BASES = (
    "A published value was read in the publication named. A second-hand value is quoted from it "
    "by others, and was not checked against the original. A computed value is printed in none of "
    "the sources: it was worked out apart from this program. Unless a note says otherwise, the "
    "tolerance is half a unit of the last digit."
)
_SCOPE = (
    "This report shows only that this installation gives the values below. It does not cover "
    "instruments or procedures, and it is no approval by NIST or anyone else."
)
_GAPS = (
    "The sources at hand hold no example of these with both its inputs and its result; the copy of "
    "NIST SP 250-72 lacked its sample spreadsheets. So this report holds none of them against a "
    "published value. A lab that uses one needs evidence of its own."
)


def sections(validation: Validation) -> list[Section]:
    every = validation.examples + validation.formulas
    published = sum(len(found) for reference, found in every if reference.basis == PUBLISHED)
    facts = [
        ("Verdict", verdict(validation)),
        ("Published values", f"{published} of {len(validation.outcomes)}"),
        ("Version", f"provercal {VERSION}"),
        ("Running on", running_on()),
    ]
    summary = Section("Summary", [Facts(facts), Paragraph(_SCOPE), Paragraph(_BASES)])
    gaps = Section("Without a published example", [Paragraph(_GAPS), Items(WITHOUT_EXAMPLE)])
    return [summary, gaps, *(_section(reference, found) for reference, found in every)]


def verdict(validation: Validation) -> str:
    count = len(validation.outcomes)
    failed = sum(not outcome.passed for outcome in validation.outcomes)
    return f"FAILED: {failed} of {count} values" if failed else f"All {count} values hold"


def _section(reference: ReferenceCase, outcomes: list[ValueOutcome]) -> Section:
    about = f"{sentence_case(reference.basis)}: {reference.source}. {reference.note}"
    failed = [row for row, outcome in enumerate(outcomes) if not outcome.passed]
    blocks: list[Block] = [
        Paragraph(about.strip()),
        Grid(_HEAD, [_row(outcome) for outcome in outcomes], "Llrrrl", failed),
    ]
    errors = dict.fromkeys(outcome.error for outcome in outcomes if outcome.error)
    return Section(reference.title, blocks + [Paragraph(error) for error in errors])


def _row(outcome: ValueOutcome) -> list[str]:
    value = outcome.value
    places = max(value.places + 2, -value.tolerance.adjusted())
    return [
        value.quantity,
        value.unit,
        value.expected,
        f"{value.tolerance:f}",
        "none" if outcome.obtained is None else fixed(outcome.obtained, places),
        "Holds" if outcome.passed else "FAILS",
    ]
