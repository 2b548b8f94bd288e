"""Lays out the forms for several provers: as rows of one batch form, or else one on each tab."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from provercal_host.errors import Refusal
from provercal_host.forms.batch import columns
from provercal_host.forms.batch.columns import (
    DIFFERENCES,
    FILLED_FROM,
    MEASURES,
    MOST_MEASURES,
    SERIAL_KEY,
    description_columns,
)
from provercal_host.forms.blank import BlankForm
from provercal_host.forms.boxes import Box, BoxKind
from provercal_host.forms.grid import BATCH_FORM, MOST_TABS, REQUIRED_MARK
from provercal_host.forms.layout import joined
from provercal_host.forms.outline import FormSection
from provercal_host.forms.printed_form import PrintedForm
from provercal_host.forms.sections.job import HEAD
from provercal_host.forms.sections.runs import FULL_PROVER
from provercal_host.methods import host_method

_MOST_OBSERVATIONS = 21  # in a row; with more, the printed boxes are too small to write in
_MOST_RUNS_ON_TABS, _FEWEST_RUNS_IN_A_ROW = 400, 3
# The widths of the columns, in characters.
_NUMBER_AND_SERIAL, _OBSERVATION, _SEAL_TO_SET_ASIDE = (4, 13), 7.3, (10, 12, 21, 6)
_OF_ONE_PROVER = (SERIAL_KEY, "prover.condition", "prover.compartment", "prover.markings")
# Each row has its own, or a batch has no use for them.
_NOT_IN_COMMON = (
    *_OF_ONE_PROVER,
    *("job.seals", "job.remarks", "job.notes", "job.far_from_nominal_confirmed"),
    *("uncertainty.other", "uncertainty.lower_meniscus", "uncertainty.refill"),
    *("uncertainty.glassware", "formulas"),
)
_USUAL_DIFFERENCES = (
    *(SERIAL_KEY, "prover.nominal", "prover.division", "prover.tolerance"),
    *("prover.description", "job.customer"),
)


def forms_for_batch(forms: Sequence[BlankForm], count: int) -> list[PrintedForm]:
    """Lay out `count` provers. `forms` has the single form of each that is known, or of any."""
    if count > MOST_MEASURES:
        raise Refusal(f"a form holds at most {MOST_MEASURES} provers; choose some with --prover")
    if fits_in_rows(forms):
        return [_batch_form(forms, count)]
    if count > min(MOST_TABS, _MOST_RUNS_ON_TABS // forms[0].runs):
        raise Refusal(
            f"these provers need a tab each, and a workbook holds at most {MOST_TABS} forms "
            f"and {_MOST_RUNS_ON_TABS} runs"
        )
    known = [form for form in forms if SERIAL_KEY in form.prefill.values]
    tabs = [form.printed(form.prefill.values[SERIAL_KEY]) for form in known]
    shared = _shared_values(forms)
    further = replace(forms[0], prefill=replace(forms[0].prefill, values=shared, unneeded=()))
    further = further if known else forms[0]
    return tabs + [further.printed(f"Prover {n}") for n in range(len(known) + 1, count + 1)]


def for_a_batch(form: BlankForm) -> BlankForm:
    """A batch is of hand-held measures, unless something says that they take several drops."""
    takes_one = host_method(form.method).form.batch_drops and not form.prefill.knows_drops
    return replace(form, drops=1) if takes_one else form


def fits_in_rows(forms: Sequence[BlankForm]) -> bool:
    """Whether a row holds all of a prover's observations, and every row needs the same ones."""
    first = forms[0]
    if first.options or not host_method(first.method).form.batch_drops:
        return False
    if first.drops > columns.MOST_DROPS or len(_observations(first)) > _MOST_OBSERVATIONS:
        return False
    return all(_apart_from_the_prover(form) == _apart_from_the_prover(first) for form in forms)


def _apart_from_the_prover(form: BlankForm) -> object:
    """What a row cannot say for itself."""
    prefill, in_a_row = form.prefill, description_columns()
    values = {key: value for key, value in prefill.values.items() if key not in in_a_row}
    return values, prefill.drops, prefill.neck_units, form.runs, form.drops, form.options


def _batch_form(forms: Sequence[BlankForm], count: int) -> PrintedForm:
    first, shared = forms[0], _shared_values(forms)
    known = [form for form in forms if SERIAL_KEY in form.prefill.values]
    unneeded = set(first.prefill.unneeded)
    if count > len(known):  # the crew may have to describe the further ones
        unneeded -= {key for key in description_columns() if key.startswith("prover.")}
    unneeded.update(_NOT_IN_COMMON)
    common = replace(first, prefill=replace(first.prefill, values=shared, unneeded=unneeded))
    values = common.values()
    groups = [
        [_in_the_common_part(each, common) for each in group]
        for group in common.groups()
        if columns.is_common(group[0].layout)
    ]
    drops = first.prefill.drops
    if drops and first.standards > 1:
        values[FILLED_FROM.key] = " + ".join(drops if len(set(drops)) > 1 else drops[:1])
    differences = [own for form in known if len(own := _own_values(form, shared)) > 1]
    for number, own in enumerate(differences, 1):
        values |= {joined(DIFFERENCES.key, number, key): value for key, value in own.items()}
    for number, form in enumerate(known, 1):
        values[joined(MEASURES.key, number, SERIAL_KEY)] = form.prefill.values[SERIAL_KEY]
    described, observations = description_columns(), _observations(first)
    row = (
        *(described[SERIAL_KEY], *observations, columns.SEAL),
        *(described["prover.condition"], columns.REMARK, columns.RUNS_SET_ASIDE),
    )
    groups.insert(-1, [_differences_section(differences)])
    groups.append([FormSection(replace(MEASURES, rows=count), row)])
    widths = (*_NUMBER_AND_SERIAL, *[_OBSERVATION] * len(observations), *_SEAL_TO_SET_ASIDE)
    return PrintedForm("Batch", BATCH_FORM, widths, groups, values, first.metric, True, 8)


def _in_the_common_part(section: FormSection, form: BlankForm) -> FormSection:
    """A batch needs a job number. With several standards, it must say which fills the measures."""
    boxes = [replace(b, mark=REQUIRED_MARK) if b.key == "job.id" else b for b in section.boxes]
    if section.layout.title == HEAD.title and form.standards > 1:
        boxes.append(replace(FILLED_FROM, mark=REQUIRED_MARK))
    rows = min(section.layout.rows or 0, form.prefill.items_in(section.layout.key) + 2)
    return FormSection(replace(section.layout, rows=rows), tuple(boxes))


def _shared_values(forms: Sequence[BlankForm]) -> dict[str, str]:
    """The values for the common part: those that all provers have, and the commonest numbers."""
    shared, described = {}, description_columns()
    for key in forms[0].prefill.values:
        counts = Counter(form.prefill.values.get(key, "") for form in forms)
        is_number = key in described and described[key].kind is BoxKind.NUMBER
        if key not in _OF_ONE_PROVER and (len(counts) == 1 or (is_number and "" not in counts)):
            shared[key] = counts.most_common(1)[0][0]
    return shared


def _own_values(form: BlankForm, shared: dict[str, str]) -> dict[str, str]:
    """What sets one prover apart. Mere words on a listed prover are left to the register."""
    described = description_columns()

    def is_left_out(key: str) -> bool:
        is_words = described[key].kind is BoxKind.TEXT and not described[key].choices
        return form.prefill.is_listed and is_words and key.startswith("prover.")

    own = {key: value for key, value in form.prefill.values.items() if shared.get(key) != value}
    return {key: value for key, value in own.items() if key == SERIAL_KEY or not is_left_out(key)}


def _differences_section(differences: list[dict[str, str]]) -> FormSection:
    described = description_columns()
    keys = dict.fromkeys([*_USUAL_DIFFERENCES, *(key for own in differences for key in own)])
    boxes = (*(replace(described[key], mark="") for key in keys), FILLED_FROM)
    rows = max(DIFFERENCES.rows or 0, len(differences) + 1)
    return FormSection(replace(DIFFERENCES, rows=rows), boxes)


def _observations(form: BlankForm) -> list[Box]:
    """The columns of the planned runs, and of one more. That one has no marks."""
    drops = host_method(form.method).form.batch_drops
    assert drops is not None
    of_run_1 = {each.layout.key: each.boxes for group in form.groups() for each in group}
    of_drop = [
        box
        for box in of_run_1[drops.key.replace("#", "1")]
        if box.key in ("temperature", "reading")
    ]
    # A fixed scale keeps its column too: an adjustment that was made must be written down.
    with_all = replace(form, prefill=replace(form.prefill, unneeded=()))
    full = next(
        each.boxes
        for group in with_all.groups()
        for each in group
        if each.layout.key == FULL_PROVER.key.replace("#", "1")
    )
    of_prover = [box for box in full if box.key in ("temperature.1", "reading", "adjusted_reading")]
    row: list[Box] = []
    for run in range(1, max(form.runs + 1, _FEWEST_RUNS_IN_A_ROW) + 1):
        boxes = [
            columns.drop_column(run, drop, box, is_only_drop=form.drops == 1)
            for drop in range(1, form.drops + 1)
            for box in of_drop
        ]
        boxes += [columns.run_column(run, box) for box in of_prover]
        row += [
            replace(box, starts_group=box is boxes[0], mark=box.mark if run <= form.runs else "")
            for box in boxes
        ]
    return row
