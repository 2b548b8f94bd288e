"""What is due: a calibration, or the check of a standard that has been in the field."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product

from provercal_host.archive import Archive
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.control_charts.statistics import ACTION
from provercal_host.register import Register
from provercal_host.register.lookup import LabAtHand
from provercal_wire.records import FINISHED

OVERDUE, SOON, CHECK, OUTDATED = "overdue", "due soon", "check due", "out of date"


@dataclass
class Standing:
    kind: str
    id: str
    certificate: str
    due: str
    state: str
    remark: str = ""


def calibrations(register: Register, today: date, within_days: int) -> list[Standing]:
    soon = (today + timedelta(within_days)).isoformat()

    def state(due: str) -> str:
        return "" if not due or due > soon else OVERDUE if due < today.isoformat() else SOON

    return [
        Standing(each.kind, each.id, each.certificate, each.due, state(each.due))
        for each in sorted(
            register.equipment + register.provers_due, key=lambda each: each.due or "9"
        )
    ]


def outdated_standards(lab: LabAtHand, archive: Archive) -> list[Standing]:
    listed = {each.id: each for each in lab.register.equipment if each.kind == "standard"}
    return [
        Standing(each.kind, each.id, each.certificate, each.due, OUTDATED, newer.advice)
        for newer in own_standards.outdated(lab, archive)
        for each in [listed[str(newer.standard["id"]).strip()]]
    ]


def checks_after_the_field(register: Register, archive: Archive) -> list[Standing]:
    """SOP 19 1.4.3. It is cleared by a good check standard in the lab, on a later day."""
    summaries = archive.summaries
    good = {
        job.name
        for chart in ControlCharts(archive, register.assurance).checks
        for job in chart.jobs
        if job.place == "laboratory" and job.status == FINISHED and chart.state(job) != ACTION
    }
    found = []
    standards = [each for each in register.equipment if each.kind == "standard"]
    for each, simulated in product(standards, (False, True)):
        if day := summaries.last_in_the_field(each.id, simulated):
            later = (job for job, _ in summaries.relying_on(each.id, day, "9") if job.date > day)
            if not any(job.name in good and job.simulated == simulated for job in later):
                mark = " (SIMULATED)" * simulated
                remark = f"In the field on {day}{mark}; use it on a check standard in the lab"
                found.append(
                    Standing(each.kind, each.id, each.certificate, each.due, CHECK, remark)
                )
    return found
