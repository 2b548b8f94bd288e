"""The office's pages under Charts: control charts, provers' histories, and tracing a standard."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import flask
from flask.typing import ResponseReturnValue

from provercal_host.archive import Archive
from provercal_host.archive.chart_notes import RecordedCause
from provercal_host.archive.summaries import RecordSummary
from provercal_host.control_charts import overview
from provercal_host.control_charts.charts import CheckChart, ControlCharts, ScatterChart
from provercal_host.control_charts.history import histories_of, history_section
from provercal_host.control_charts.overview import ChartSelection
from provercal_host.control_charts.statistics import ACTION, IN_CONTROL, WARNING
from provercal_host.files import safe_file_name
from provercal_host.lab_file.equipment import ListedEquipment
from provercal_host.register import Register
from provercal_host.register.chart_settings import ChartSettings
from provercal_host.report.blocks import Grid, Paragraph, Section, sentence_case
from provercal_host.report.lab_report import lab_report_pdf
from provercal_host.report.plots import Plot
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import (
    PAGE_SIZE,
    TypedBoxes,
    file_response,
    page_number,
    register_if_started,
    register_or_mistakes,
    signer_names,
)
from provercal_host.web.pages.records.listing import RecordRow

blueprint = flask.Blueprint("charts", __name__)

_BADGES = {
    ACTION: ("Out of control", "bad"),
    WARNING: ("Past a warning limit", "warn"),
    IN_CONTROL: ("In control", "good"),
    "": ("No limits yet", "plain"),
}


@dataclass
class ShownChart:
    """A control chart with its section of the report."""

    chart: CheckChart | ScatterChart
    section: Section

    @property
    def badge(self) -> tuple[str, str]:
        """The state of its latest point."""
        return _BADGES[self.chart.state(self.chart.jobs[-1])]

    @property
    def is_pictured(self) -> bool:
        """Whether the overview draws it. A repeatability chart without limits is only listed."""
        return isinstance(self.chart, CheckChart) or any(map(self.chart.state, self.chart.jobs))

    @cached_property
    def past_action(self) -> list[RecordSummary]:
        """The points that may be given a cause, newest first."""
        return [job for job in reversed(self.chart.jobs) if self.chart.state(job) == ACTION]

    @property
    def unexplained(self) -> list[RecordSummary]:
        return [job for job in self.past_action if job.name not in self.chart.causes]


def chart_key(chart: CheckChart | ScatterChart) -> str:
    """Name a chart in an address. The name stays the same as points are added."""
    if isinstance(chart, CheckChart):
        subject = f"{chart.standard.prover.id}, {chart.jobs[0].basis}"
    else:
        subject = f"{chart.size_l:g} L"
    process = chart.process
    return ", ".join([subject, process.method, process.place, *["simulated"] * process.simulated])


@blueprint.get("/charts")
def index() -> ResponseReturnValue:
    register, has_mistakes = register_or_mistakes()
    with current_lab().archive() as archive:
        charts = ChartSelection([], [], 0) if has_mistakes else ChartSelection.of(_charts(archive))
        if "pdf" in flask.request.args and charts.every:
            heading = overview.REPORT_TITLE, overview.REPORT_SUBJECT
            pdf = lab_report_pdf(*heading, charts.sections(), charts.simulated, register)
            return file_response(pdf, "control-charts.pdf", to_view=True)
        shown = [ShownChart(each, charts.section_of(each)) for each in charts.every]
        linked = _records_among([each.section for each in shown], archive)
    return flask.render_template(
        "charts/index.html",
        title="Charts",
        shown=shown,
        linked=linked,
        key_of=chart_key,
        scope=overview.SCOPE,
        has_mistakes=has_mistakes,
    )


@blueprint.route("/chart", methods=["GET", "POST"])
def chart() -> ResponseReturnValue:
    """One chart in full. A POST records the cause of one of its points."""
    key, boxes = flask.request.args.get("of", ""), TypedBoxes()
    with current_lab().archive() as archive:
        charts = _charts(archive)
        selection = ChartSelection.of(charts)
        found = next((each for each in selection.every if chart_key(each) == key), None)
        if found is None:
            flask.abort(404, "There is no such chart. The page Charts lists them all.")
        shown = ShownChart(found, selection.section_of(found))
        if flask.request.method == "POST" and _recorded_cause(boxes, shown, archive, charts):
            return flask.redirect(flask.url_for(".chart", of=key), 303)
        linked = _records_among([shown.section], archive)
    register = register_if_started()
    if "pdf" in flask.request.args:
        heading = overview.REPORT_TITLE, overview.REPORT_SUBJECT
        pdf = lab_report_pdf(*heading, [shown.section], found.process.simulated, register)
        return file_response(pdf, "control-chart.pdf", to_view=True)
    page = flask.render_template(
        "charts/chart.html",
        title=shown.section.title,
        shown=shown,
        key=key,
        linked=linked,
        boxes=boxes,
        names=signer_names(register),
    )
    return page, 422 if boxes.errors else 200


def _recorded_cause(
    boxes: TypedBoxes, shown: ShownChart, archive: Archive, charts: ControlCharts
) -> bool:
    """Return False if a box is wrong."""
    text, by = boxes.text("cause", "Say what went wrong."), boxes.text("by", "Say who found it.")
    if (point := boxes.typed("point")) not in [job.name for job in shown.past_action]:
        boxes.errors["point"] = "Choose a point that is past an action limit."
    if boxes.errors:
        return False
    overview.record_cause(archive, charts, point, RecordedCause(text, by, str(date.today())))
    notice = f"Recorded the cause of {point}. It stays on the chart, and leaves the budgets."
    flask.flash(notice, "good")
    return True


@blueprint.get("/history")
def history() -> ResponseReturnValue:
    """Two customers' provers may share an id, so `pdf` gives the number of one history."""
    boxes, (register, _) = TypedBoxes(), register_or_mistakes()
    prover = boxes.typed("prover").strip()
    with current_lab().archive() as archive:
        histories = histories_of(archive.summaries, prover) if prover else []
    if 1 <= (picked := flask.request.args.get("pdf", 0, type=int)) <= len(histories):
        entries = histories[picked - 1]
        subject, sections = f"Prover {entries[-1].job.prover}", [history_section(entries)]
        simulated = any(each.job.simulated for each in entries)
        pdf = lab_report_pdf("Calibration history", subject, sections, simulated, register)
        return file_response(pdf, f"{safe_file_name(prover)}-history.pdf", to_view=True)
    jobs = [entry.job for each in histories for entry in each]
    return flask.render_template(
        "charts/history.html",
        title=f"History of prover {jobs[-1].prover}" if jobs else "A prover's history",
        prover=prover,
        provers=[each.id for each in register.lab_file.prover] if register else [],
        boxes=boxes,
        sections=list(map(history_section, histories)),
        linked={job.name for job in jobs},
        simulated=any(job.simulated for job in jobs),
    )


@blueprint.get("/trace")
def trace() -> ResponseReturnValue:
    boxes, page, (register, _) = TypedBoxes(), page_number(), register_or_mistakes()
    equipment, (since, until) = boxes.typed("equipment").strip(), boxes.days()
    as_pdf = "pdf" in flask.request.args
    with current_lab().archive() as archive:
        if equipment and not archive.summaries.knows_of(equipment):
            boxes.errors["equipment"] = "No record names this equipment. Check its id."
        is_asked = bool(equipment) and not boxes.errors
        uses = archive.summaries.relying_on(equipment, since, until or "9") if is_asked else []
        listed = uses if as_pdf else uses[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]
        rows = [(RecordRow.of(job, archive, register), cited) for job, cited in listed]
    if as_pdf and rows:
        sections = [_trace_section(rows, since, until)]
        simulated = any(job.simulated for job, _ in uses)
        pdf = lab_report_pdf("Records that relied on it", equipment, sections, simulated, register)
        return file_response(pdf, f"{safe_file_name(equipment)}-trace.pdf", to_view=True)
    return flask.render_template(
        "charts/trace.html",
        title="Trace equipment",
        boxes=boxes,
        asked={"equipment": equipment, "since": since or None, "until": until or None},
        is_asked=is_asked,
        known=_equipment_ids(register) if register else [],
        rows=rows,
        count=len(uses),
        page=page,
        first=(page - 1) * PAGE_SIZE + 1,
        has_more=len(uses) > page * PAGE_SIZE,
    )


def _equipment_ids(register: Register) -> list[str]:
    lab = register.lab_file
    listed: list[ListedEquipment] = [*lab.standard, *lab.weight, *lab.scale, *register.instruments]
    return [each.id for each in listed]


def _trace_section(rows: list[tuple[RecordRow, str]], since: str, until: str) -> Section:
    head = ["Record", "Date", "Prover", "Customer", "Status", "Its certificate", "Issued as"]
    cells = [
        [
            *(job.name, job.date, job.prover, job.customer, sentence_case(job.status), cited),
            ", ".join(c.number + " (replaced)" * bool(c.replaced_by) for c in row.certificates),
        ]
        for row, cited in rows
        for job in [row.summary]
    ]
    span = f"From {since or 'the first record'} to {until or 'the latest'}. Records: {len(rows)}."
    return Section("Records and certificates", [Paragraph(span), Grid(head, cells, "lllLlll")])


def _charts(archive: Archive) -> ControlCharts:
    register = register_if_started()
    return ControlCharts(archive, register.chart_settings if register else ChartSettings())


def _records_among(sections: list[Section], archive: Archive) -> set[str]:
    """Name the points that have a record. One from the lab's old results has none."""
    plots = (block for each in sections for block in each.blocks if isinstance(block, Plot))
    names = {mark.record for plot in plots for mark in plot.marks}
    return {name for name in names if archive.summaries.named(name)}
