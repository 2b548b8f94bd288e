"""A form's sections. It is read by their titles, labels and hints: new words are a new format."""

from provercal_host.forms.layout import Section
from provercal_host.forms.review import REVIEW
from provercal_host.forms.sections.equipment import EQUIPMENT
from provercal_host.forms.sections.evaluation import EVALUATION
from provercal_host.forms.sections.particulars import HEAD, JOB, PROVER, STANDARD
from provercal_host.forms.sections.runs import AFTER_RUNS, NOTES, REMARKS, RUN

Numbered = list[tuple[Section, int]]


def in_order(standards: int, runs: int) -> list[Numbered]:
    """In groups that should each stay on one page."""
    return [
        *([(section, 0)] for section in (HEAD, JOB, PROVER)),
        *([(STANDARD, n + 1)] for n in range(standards)),
        *([(section, 0)] for section in (*EQUIPMENT, *EVALUATION)),
        *([(section, n + 1) for section in RUN] for n in range(runs)),
        [(section, 0) for section in AFTER_RUNS],
        [(REMARKS, 0), (NOTES, 0), (REVIEW, 0)],
    ]
