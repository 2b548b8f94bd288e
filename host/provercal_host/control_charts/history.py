"""One prover's calibrations, each held against the one before."""

from dataclasses import dataclass
from typing import Any

from provercal_core import units
from provercal_core.rounding import Rounding
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.control_charts.statistics import normalized_error
from provercal_host.report.blocks import Block, Grid, Paragraph, Section
from provercal_host.report.plots import Chart, Level, Mark, date_axis, day_number, plot
from provercal_wire.packs import is_similar
from provercal_wire.records import FINISHED

_EXPLANATION = (
    "Errors are the volume less the nominal volume. The normalized error is the change from the "
    "last valid calibration as left to this one as found, over the root sum of squares of their "
    "expanded uncertainties. Over 1, the prover has changed."
)


@dataclass
class Visit:
    job: RecordSummary
    found: tuple[float, float]  # a volume and its U
    left: tuple[float, float]
    normalized_error: float | None

    @property
    def changed(self) -> bool:
        return (self.normalized_error or 0.0) > 1

    def as_json(self) -> dict[str, Any]:
        keys = ("volume_L", "expanded_uncertainty_L")
        return {
            "record": self.job.name,
            "date": self.job.date,
            "status": self.job.status,
            "customer": self.job.customer,
            "as_found": dict(zip(keys, self.found, strict=True)),
            "as_left": dict(zip(keys, self.left, strict=True)),
            "normalized_error": self.normalized_error,
        }


def by_owner_and_size(jobs: list[RecordSummary]) -> list[list[RecordSummary]]:
    """Two customers' provers may share a serial number, and so may two of unlike size.

    A job that names no customer belongs to the owner of that size, if there is only one.
    """
    sizes: list[list[RecordSummary]] = []
    for job in jobs:
        alike = (each for each in sizes if is_similar(each[0].nominal_l, job.nominal_l))
        if job.nominal_l and (group := next(alike, None)) is not None:
            group.append(job)
        elif job.nominal_l:
            sizes.append([job])
    provers = []
    for group in sizes:
        owners = dict.fromkeys(match_key(job.customer) for job in group)
        if len(owners.keys() - {""}) < 2:
            provers.append(group)
        else:
            provers += [[job for job in group if match_key(job.customer) == o] for o in owners]
    return provers


def visits(jobs: list[RecordSummary]) -> list[Visit]:
    """Only a valid calibration is compared, and only with one of the same stated volume."""
    found: list[Visit] = []
    last: dict[tuple[str, bool], Visit] = {}
    for job in jobs:
        if job.as_found_l and job.as_found_u_l and job.as_left_l and job.as_left_u_l:
            as_found, basis = (job.as_found_l, job.as_found_u_l), (job.basis, job.simulated)
            visit = Visit(job, as_found, (job.as_left_l, job.as_left_u_l), None)
            if job.status == FINISHED:
                if basis in last:
                    visit.normalized_error = normalized_error(as_found, last[basis].left)
                last[basis] = visit
            found.append(visit)
    return found


def history_section(history: list[Visit]) -> Section:
    latest = history[-1].job
    unit = units.VOLUME.named(latest.unit)
    shown = Rounding(unit, min(visit.left[1] for visit in history))

    def error(visit: Visit, volume: tuple[float, float]) -> str:
        return f"{shown.number(volume[0] - visit.job.nominal_l, True)} ± {shown.number(volume[1])}"

    rows = [
        [
            visit.job.date,
            visit.job.name,
            visit.job.method,
            error(visit, visit.found),
            error(visit, visit.left) if visit.left != visit.found else "",
            "" if visit.normalized_error is None else f"{visit.normalized_error:.2f}",
            _remark(visit, latest),
        ]
        for visit in history
    ]
    head = ["Date", "Record", "Method", "Error as found", "As left", "Eₙ", "Remark"]
    dated = [visit for visit in history if visit.job.date and visit.job.basis == latest.basis]
    blocks: list[Block] = [_chart(dated, unit)] if dated else []
    blocks += [Grid(head, rows, "llLrrrl").without_empty_columns(), Paragraph(_EXPLANATION)]
    owner = next((f" of {v.job.customer}" for v in reversed(history) if v.job.customer), "")
    return Section(f"{latest.prover}{owner}: errors in {unit.symbol}", blocks)


def _remark(visit: Visit, latest: RecordSummary) -> str:
    remarks = {
        "Changed": visit.changed,
        "Not valid": visit.job.status != FINISHED,
        visit.job.basis: visit.job.basis != latest.basis,
        "SIMULATED": visit.job.simulated,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)


def _chart(history: list[Visit], unit: units.Unit) -> Chart:
    marks = []
    for visit in history:
        states = {visit.left: "square", visit.found: "circle"}  # one mark, if they are the same
        for (volume, expanded), shape in reversed(states.items()):
            error, bar = unit.from_base(volume - visit.job.nominal_l), unit.from_base(expanded)
            alarming = visit.changed and shape == "circle"
            marks.append(Mark(day_number(visit.job.date), error, shape, alarming, bar))
    axis, line = date_axis([visit.job.date for visit in history]), [(m.x, m.y) for m in marks]
    chart = plot(axis, f"Error, {unit.symbol}", marks, line, [Level(0.0, "Nominal", "centre")])
    chart.large, chart.legend = True, [("circle", "As found, ± U"), ("square", "As left, ± U")]
    return chart
