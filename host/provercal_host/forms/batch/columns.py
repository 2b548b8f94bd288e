"""The two tables that only a batch form has, and every column that they may hold.

A column is a box of the single form, under a label that names its run. Its key is from the top of
the measure's sheet. A filled form is read by these titles, hints and labels, so never reword one.
"""

from dataclasses import replace
from functools import cache

from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.layout import SectionLayout, field_path, joined
from provercal_host.forms.outline import FormSection, form_outline, readable_sections
from provercal_host.forms.sections.job import HEAD, JOB
from provercal_host.forms.sections.runs import FULL_PROVER
from provercal_host.forms.sections.vessels import PROVER
from provercal_host.methods import METHODS, host_method

MOST_MEASURES = 200
MOST_RUNS, MOST_DROPS = 10, 5  # that a row is read with

DIFFERENCES = SectionLayout(
    "Measures that differ",
    "differences",
    (),
    hint="Only what differs from above. A measure that is in the register takes its entry there.",
    row_name="Item",
    rows=2,
)
MEASURES = SectionLayout(
    "Measures",
    "measures",
    (),
    hint='Above zero is positive. To set a run aside, give its number, or "all", and the reason.',
    row_name="No.",
)

SERIAL_KEY = "prover.id"
SEAL = Box("Seal", "job.seals", BoxKind.NAMES, starts_group=True)
# The sheet has no fields for the next three. `rows.py` works out the fields that they stand for.
FILLED_FROM = Box("Filled from standard", "filled_from", BoxKind.NAMES)
REMARK = Box("Remark, or reason for setting aside", "remark", BoxKind.SENTENCE)
RUNS_SET_ASIDE = Box("Run set aside", "runs_set_aside", BoxKind.SENTENCE)

_RUN_LABELS = {
    "temperature.1": "prover temp.",
    "reading": "neck reading",
    "adjusted_reading": "after adjusting",
}
_DROP_LABELS = {"temperature": "temp.", "reading": "reading"}


def batch_methods() -> list[str]:
    """The methods whose runs fit in a row."""
    return [method for method in METHODS if host_method(method).form.batch_drops]


def run_column(run: int, box: Box) -> Box:
    """Make a column of a box on the full prover."""
    label = _RUN_LABELS.get(box.key, box.label)
    return replace(box, label=f"Run {run} {label}", key=joined("run", run, box.key))


def drop_column(run: int, drop: int, box: Box, is_only_drop: bool) -> Box:
    """Make a column of a box on a drop."""
    which = "standard" if is_only_drop else f"drop {drop}"
    label = f"Run {run} {which} {_DROP_LABELS.get(box.key, box.label)}"
    return replace(box, label=label, key=joined("run", run, "drops", drop, box.key))


@cache
def description_columns() -> dict[str, Box]:
    """A column for each box on the prover and on the job, by its key."""
    sections = [each for each in readable_sections() if each.layout in (PROVER, JOB)]
    keyed = (replace(b, key=joined(s.layout.key, b.key)) for s in sections for b in s.boxes)
    # A row belongs to the form's job and lab.
    return {box.key: box for box in keyed if box.key != "job.id" and not box.key.startswith("lab.")}


@cache
def readable_batch_sections() -> tuple[FormSection, ...]:
    """Return each section that a batch form may have. No run has a section of its own."""
    columns = (*description_columns().values(), FILLED_FROM)
    common = [
        replace(each, boxes=(*each.boxes, FILLED_FROM)) if each.layout is HEAD else each
        for each in readable_sections()
        if is_common(each.layout)
    ]
    measures = FormSection(MEASURES, (*columns, *_run_columns(), SEAL, REMARK, RUNS_SET_ASIDE))
    return (*common, FormSection(DIFFERENCES, columns), measures)


def is_common(layout: SectionLayout) -> bool:
    """Whether a section can hold for several measures, which no observation of one does."""
    return field_path(layout.key).partition(".")[0] not in ("run", "neck")


def _run_columns() -> list[Box]:
    columns = []
    for method in batch_methods():
        boxes = {each.layout: each.boxes for group in form_outline(method) for each in group}
        drops = host_method(method).form.batch_drops
        of_drop = [box for box in boxes[drops] if box.key != "standard"] if drops else []
        for run in range(1, MOST_RUNS + 1):
            columns += [run_column(run, box) for box in boxes[FULL_PROVER]]
            columns += [drop_column(run, 1, box, is_only_drop=True) for box in of_drop]
            for drop in range(1, MOST_DROPS + 1):
                columns += [drop_column(run, drop, box, is_only_drop=False) for box in of_drop]
    return columns
