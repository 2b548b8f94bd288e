"""What a job's form has besides its boxes: suggested drops, and the uncertainty to expect."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from provercal_core import SheetError
from provercal_core.rounding import Rounding
from provercal_core.schema.kinds import as_list
from provercal_host.lab_file.jobs import MOST_PROVERS
from provercal_host.lab_file.retired import in_use
from provercal_host.register import forecasting
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register import wording
from provercal_host.web.pages.register.entry_form import EntryForm
from provercal_host.web.schema_forms.typed import child_name
from provercal_wire.drop_mixes import mix_text

_USE_DROPS = ":drops"  # its value has a standard's id on each line, one for each drop
_ADD_PROVERS = ":provers"  # its value has a serial number on each line
_MOST_SUGGESTED = 3
_FIT_SHARE = 1 / 3  # of the tolerance; a wider U often leaves the verdict undecided


@dataclass
class Forecast:
    """The panel beside the form. A mix is its words, its drops, and whether it is in use."""

    takes_drops: bool = False
    has_prover: bool = False
    mixes: list[tuple[str, str, bool]] = field(default_factory=list)
    other_provers: list[str] = field(default_factory=list)  # the customer's, not yet in the batch
    why_not: str = ""
    prover: str = ""
    expanded: str = ""
    tolerance: str = ""
    share: float = 0.0  # U over the tolerance
    tone: str = "plain"
    largest_term: str = ""
    largest_share: float = 0.0
    left_out: str = ""


def with_shortcuts(posted: Mapping[str, str]) -> dict[str, str]:
    """The form's texts, after a suggestion's button has filled in its boxes."""
    typed = dict(posted.items())
    if drops := typed.get(_USE_DROPS):
        typed = {name: text for name, text in typed.items() if not name.startswith("drops.")}
        for row, (standard, count) in enumerate(Counter(drops.splitlines()).items()):
            name = child_name("drops", row)
            typed |= {f"{name}.standard": standard, f"{name}.count": str(count)}
    if added := typed.get(_ADD_PROVERS):
        rows = [typed.pop(name) for name in list(typed) if name.startswith("provers.")]
        names = dict.fromkeys(filter(None, map(str.strip, [*rows, *added.splitlines()])))
        typed |= {child_name("provers", row): name for row, name in enumerate(names)}
    return typed


def forecast_of(entry: EntryForm) -> Forecast:
    job, lab, register = entry.form.value, current_lab(), entry.version.register
    shown = Forecast(takes_drops=any(box.field.key == "drops" for box in entry.form.root.children))
    if entry.layout.job_form == "batch" and job.get("customer"):
        owned = register.references.owned_by(str(job["customer"]), register.lab_file.prover)
        named = set(as_list(job.get("provers")))
        others = [each.id for each in in_use(owned) if each.id not in named]
        shown.other_provers = others if len(others) + len(named) <= MOST_PROVERS else []
    if (prover := forecasting.first_prover(register, job)) is None:
        return shown
    shown.has_prover = True
    if shown.takes_drops:
        rows = [row.value for row in entry.form["drops"].children if isinstance(row.value, dict)]
        used = {row.get("standard"): row.get("count", 1) for row in rows}
        for mix in forecasting.suggested_drops(register, prover, date.today())[:_MOST_SUGGESTED]:
            shown.mixes.append((mix_text(mix), "\n".join(mix), Counter(mix) == used))
    try:
        with lab.archive() as archive:
            expected = forecasting.expected_uncertainty(register, job, archive, lab.is_example)
    except SheetError as mistake:
        place = filter(None, mistake.place.split(", ")[1:])
        cause = wording.reworded(mistake, entry.version).cause
        shown.why_not = ": ".join([*(entry.section.label(key) for key in place), cause])
        return shown
    rounding = Rounding(expected.prover.unit, expected.expanded_l)
    shown.prover, shown.expanded = expected.prover.id, rounding.text(expected.expanded_l)
    shown.largest_term, shown.largest_share = expected.largest_term, expected.largest_share
    shown.left_out = expected.left_out
    if tolerance := expected.prover.tolerance_l:
        shown.tolerance, shown.share = rounding.text(tolerance), expected.share_of_tolerance
        shown.tone = "bad" if shown.share >= 1 else "warn" if shown.share > _FIT_SHARE else "good"
    return shown
