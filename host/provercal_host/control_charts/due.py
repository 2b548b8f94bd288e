"""What is due: a calibration, an update of the register, or a check after work in the field."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import product

from provercal_core.schema.vessels import Standard
from provercal_host.archive import Archive
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.control_charts.statistics import ACTION
from provercal_host.lab_file.equipment import ListedEquipment
from provercal_host.lab_file.retired import in_use
from provercal_host.recall import OVERDUE, Recall, due_state
from provercal_host.register import Register
from provercal_wire.records import FINISHED

CHECK, OUTDATED = "check due", "out of date"


@dataclass
class DueItem:
    """One line of `provercal due`. `kind` is the key of its list in the lab file."""

    kind: str
    id: str
    certificate: str
    due: str
    state: str  # "" if nothing is due
    remark: str = ""

    @property
    def is_urgent(self) -> bool:
        """A prover is never urgent, since its date is its owner's concern."""
        return self.state in (OVERDUE, CHECK, OUTDATED) and self.kind != "prover"


def equipment_items(register: Register, today: date, within_days: int) -> list[DueItem]:
    """All the lab's equipment, with the earliest date first. `recall/` has the provers."""

    def item(kind: str, entry: ListedEquipment) -> DueItem:
        due = entry.due[:10]
        return DueItem(kind, entry.id, entry.certificate, due, due_state(due, today, within_days))

    lab = register.lab_file
    equipment: dict[str, Sequence[ListedEquipment]] = {
        "standard": lab.standard,
        "probe": lab.probe,
        "transducer": lab.transducer,
        "scale": lab.scale,
        "weight": lab.weight,
        "instrument": lab.instrument,
    }
    items = [item(kind, each) for kind, entries in equipment.items() for each in in_use(entries)]
    return by_date(items)


def prover_items(recalls: Iterable[Recall]) -> list[DueItem]:
    """The provers of a recall list that have a due date, in the form of the equipment's lines."""
    return [
        DueItem("prover", each.prover, each.certificate, each.due, each.state, each.customer)
        for each in recalls
        if each.due
    ]


def by_date(items: Iterable[DueItem]) -> list[DueItem]:
    """The earliest date comes first, and the items without a date last."""
    return sorted(items, key=lambda each: (not each.due, each.due))


def outdated_standards(register: Register, archive: Archive) -> list[DueItem]:
    outdated = own_standards.outdated(register, archive)
    return [_standard_item(each.standard, OUTDATED, each.advice) for each in outdated]


def checks_after_the_field(register: Register, archive: Archive) -> list[DueItem]:
    """The standards that were in the field and have not been checked since (SOP 19 1.4.3).

    A good result on a check standard counts as the check, if it is made in the lab on a later day.
    """
    summaries = archive.summaries
    good_checks = {
        job.name
        for chart in ControlCharts(archive, register.chart_settings).checks
        for job in chart.jobs
        if job.place == "laboratory" and job.status == FINISHED and chart.state(job) != ACTION
    }
    items = []
    for each, simulated in product(in_use(register.lab_file.standard), (False, True)):
        if day := summaries.last_in_the_field(each.id, simulated):
            later = (job for job, _ in summaries.relying_on(each.id, day, "9") if job.date > day)
            if not any(job.name in good_checks and job.simulated == simulated for job in later):
                mark = " (SIMULATED)" * simulated
                remark = f"In the field on {day}{mark}; use it on a check standard in the lab"
                items.append(_standard_item(each, CHECK, remark))
    return items


def _standard_item(standard: Standard, state: str, remark: str) -> DueItem:
    return DueItem("standard", standard.id, standard.certificate, standard.due[:10], state, remark)
