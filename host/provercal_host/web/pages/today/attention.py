"""The Today page: all that needs the lab's attention, each with the page that deals with it."""

from dataclasses import dataclass
from datetime import date, timedelta

import flask
from flask.typing import ResponseReturnValue

from provercal_host.archive import Archive
from provercal_host.archive.backup import BackupState
from provercal_host.archive.summaries import HELD, TO_REVIEW, RecordFilter, RecordSummary
from provercal_host.control_charts import due, own_standards
from provercal_host.control_charts.charts import CheckChart, ControlCharts
from provercal_host.control_charts.due import DueItem
from provercal_host.control_charts.overview import ChartSelection
from provercal_host.control_charts.statistics import ACTION
from provercal_host.recall import Recall, recall_list
from provercal_host.register import Register
from provercal_host.web.lab_folder import LabFolder, current_lab
from provercal_host.web.pages.charts import chart_key
from provercal_host.web.pages.records.common import check_standard_ids, register_or_mistakes
from provercal_host.web.tasks import LatestResult, Task

_WITHIN_DAYS = 60
_MOST_RECORDS = 99  # that are counted
_HELD_DAYS = 30  # a held record may never be issued, so it is shown only while it is new
_FINDINGS_WAIT_S = 0.1  # after this the page is sent, and the findings follow


@dataclass(frozen=True)
class ChartAlarm:
    """A chart whose latest point is past its action limit."""

    chart: str  # its name in an address
    check_standard: str  # its id, or "" for a repeatability chart
    point: RecordSummary
    has_cause: bool


@dataclass(frozen=True)
class ArchiveFindings:
    """What can be told only by reading the whole archive. On a large one that takes seconds."""

    charts: int
    alarms: list[ChartAlarm]
    checks_due: list[DueItem]
    recalls: list[Recall]


def today_page() -> ResponseReturnValue:
    lab, today = current_lab(), date.today()
    if not lab.is_started:
        return flask.redirect(flask.url_for("register.first_run"))
    register, _ = register_or_mistakes()
    waiting = RecordFilter(stage=TO_REVIEW, check_standards=check_standard_ids(register))
    held = RecordFilter(stage=HELD, since=str(today - timedelta(_HELD_DAYS)))
    with lab.archive() as archive:
        records = archive.summaries.latest(waiting, _MOST_RECORDS + 1)
        failed = [
            each for each in archive.summaries.latest(held, _MOST_RECORDS) if each.is_finished
        ]
        backup = BackupState.of(archive, today)
        outdated = list(own_standards.outdated(register, archive)) if register else []
    equipment = due.equipment_items(register, today, _WITHIN_DAYS) if register else []
    return flask.render_template(
        "today/today.html",
        today=today,
        register=register,
        records=records[:_MOST_RECORDS],
        has_more_records=len(records) > _MOST_RECORDS,
        failed=failed,
        backup=backup,
        outdated=outdated,
        equipment=[each for each in equipment if each.state],
        reading=_reading(lab, register, today) if register else None,
        within_days=_WITHIN_DAYS,
    )


def _reading(lab: LabFolder, register: Register, today: date) -> Task[ArchiveFindings] | None:
    """The ended task that read the archive as it is now, or None while that is under way."""

    def read(task: Task[ArchiveFindings]) -> ArchiveFindings:
        with lab.archive() as archive:
            return _findings(register, archive, today)

    extensions, file = flask.current_app.extensions, lab.archive_file.stat()
    latest: LatestResult[ArchiveFindings] = extensions.setdefault("findings", LatestResult())
    state = register, today, file.st_mtime_ns, file.st_size
    return latest.of(state, lab.path, read, _FINDINGS_WAIT_S)


def _findings(register: Register, archive: Archive, today: date) -> ArchiveFindings:
    charts = ChartSelection.of(ControlCharts(archive, register.chart_settings)).every
    alarms = [
        ChartAlarm(
            chart_key(chart),
            chart.standard.prover.id if isinstance(chart, CheckChart) else "",
            chart.jobs[-1],
            chart.jobs[-1].name in chart.causes,
        )
        for chart in charts
        if chart.state(chart.jobs[-1]) == ACTION
    ]
    # Provers that are long overdue may have left for good, so the nearest dates come first.
    recalls = sorted(
        recall_list(register, archive, today, _WITHIN_DAYS),
        key=lambda each: abs(date.fromisoformat(each.due) - today),
    )
    checks_due = due.checks_after_the_field(register, archive)
    return ArchiveFindings(len(charts), alarms, checks_due, recalls)
