"""What is due: a calibration, an update of the register, or a check after work in the field."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product

from provercal_core.schema.vessels import Standard
from provercal_host.archive import Archive
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.control_charts.statistics import ACTION
from provercal_host.lab_file.retired import in_use
from provercal_host.register import ListedEquipment, Register
from provercal_wire.records import FINISHED

OVERDUE, SOON, CHECK, OUTDATED = "overdue", "due soon", "check due", "out of date"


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


def calibrations(register: Register, today: date, within_days: int) -> list[DueItem]:
    """All the equipment, and each prover that has a due date. The earliest date comes first."""
    lab, soon = register.lab_file, (today + timedelta(within_days)).isoformat()

    def item(kind: str, name: str, certificate: str, due: str) -> DueItem:
        state = "" if not due or due > soon else OVERDUE if due < today.isoformat() else SOON
        return DueItem(kind, name, certificate, due, state)

    equipment: dict[str, Sequence[ListedEquipment]] = {
        "standard": lab.standard,
        "probe": lab.probe,
        "transducer": lab.transducer,
        "scale": lab.scale,
        "weight": lab.weight,
        "instrument": lab.instrument,
    }
    items = [
        item(kind, each.id, each.certificate, each.due[:10])
        for kind, entries in equipment.items()
        for each in in_use(entries)
    ]
    items += [item("prover", each.id, "", each.due[:10]) for each in in_use(lab.prover) if each.due]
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
