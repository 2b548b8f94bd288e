"""Control charts as the sections of a report."""

import math
from collections.abc import Callable
from dataclasses import astuple
from typing import NamedTuple

from provercal_core import units
from provercal_core.rounding import Rounding, fixed, trimmed
from provercal_core.uncertainty import series
from provercal_host.archive.summaries import RecordSummary
from provercal_host.control_charts import statistics
from provercal_host.control_charts.charts import CheckChart, Process, ScatterChart
from provercal_host.control_charts.statistics import ACTION, IN_CONTROL, Limits
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section, sentence_case
from provercal_host.report.plots import (
    Marker,
    Plot,
    ReferenceLine,
    date_axis,
    day_number,
    plot,
    stepped_line,
)

_MOST_DRAWN, _MOST_LISTED = 150, 12
_PLACES = {"field": "in the field", "laboratory": "in the laboratory", "": "place not recorded"}


class _ChartPoint(NamedTuple):
    """One job on a chart."""

    job: RecordSummary
    litres: float
    state: str
    limits: Limits | None


def process_text(process: Process) -> str:
    return f"{process.method}, {_PLACES[process.place]}" + ", SIMULATED" * process.simulated


def check_section(chart: CheckChart) -> Section:
    prover, scatter = chart.standard.prover, chart.scatter
    sd = chart.accepted[1] if chart.accepted else scatter and scatter.sd_l
    shown = Rounding(prover.unit, sd or prover.nominal.value * 1e-4)
    points = [_check_point(chart, job) for job in chart.jobs]
    rows = [
        [
            job.date,
            job.name,
            shown.number(volume),
            _t_text(chart.t(job)),
            *_state_and_cause(chart, job),
        ]
        for job, volume, _, _ in _listed_points(points)
    ]
    head = ["Date", "Record", f"Volume, {prover.unit.symbol}", "t", "State", "Cause"]
    blocks: list[Block] = [
        _plot(points, prover.unit, "Volume", "Accepted"),
        Facts(_check_facts(chart, shown)),
        Grid(head, rows, "llrrlL").without_empty_columns(),
    ]
    return Section(f"Check standard {prover.id}: {process_text(chart.process)}", blocks)


def _check_point(chart: CheckChart, job: RecordSummary) -> _ChartPoint:
    accepted = chart.accepted_for(job)
    limits = statistics.shewhart_limits(*accepted) if accepted else None
    return _ChartPoint(job, job.mean_l or 0.0, chart.state(job), limits)


def _state_and_cause(chart: CheckChart | ScatterChart, job: RecordSummary) -> list[str]:
    cause = chart.causes.get(job.name)
    cause_text = f"{cause.text} ({cause.recorded_by}, {cause.recorded_on})" if cause else ""
    return [sentence_case(chart.state(job)), cause_text]


def _check_facts(chart: CheckChart, shown: Rounding) -> list[tuple[str, str]]:
    facts = [
        ("Volume", sentence_case(chart.jobs[0].basis)),
        (
            "Checks",
            f"{len(chart.counted)}, with a mean of {shown.text(series.mean(chart.volumes or [0]))}",
        ),
    ]
    if scatter := chart.scatter:
        dof = scatter.degrees_of_freedom
        facts.append(("Standard deviation", f"{shown.text(scatter.sd_l)}, {dof} dof"))
    limits = "None yet: they need four checks, or accepted values in the lab file"
    if chart.accepted:
        source = "the lab file" if chart.standard.accepted else "the other checks, for the latest"
        mean, sd = map(shown.text, chart.accepted)
        limits = f"{mean}, ±2 and ±3 times {sd}, from {source}"
    facts.append(("Limits", limits))
    if chart.bias:
        bias, error = chart.bias
        verdict = _significance(error > 1)
        facts.append(("Bias", f"{shown.text(bias, True)}; normalized error {error:.2f}, {verdict}"))
    if chart.drift:
        slope, u = chart.drift
        drift = f"{shown.text(slope, True)} ± {shown.text(u)} a year at 95 %"
        facts.append(("Drift", f"{drift}, {_significance(abs(slope) > u)}"))
    return facts


def scatter_section(chart: ScatterChart, least_dof: int) -> Section:
    unit, pooled = units.VOLUME.named(chart.jobs[0].unit), chart.pooled
    shown = Rounding(unit, pooled.sd_l or chart.jobs[0].nominal_l * 1e-4)
    points = [
        _ChartPoint(job, job.sd_l or 0.0, chart.state(job), chart.limits(job)) for job in chart.jobs
    ]
    blocks: list[Block] = [_plot(points, unit, "Standard deviation", "Pooled", one_sided=True)]
    if ranges := [_as_range(point) for point in points if point.job.range_l is not None]:
        blocks.append(_plot(ranges, unit, "Range", "Usual", one_sided=True))
    dof, budget = pooled.degrees_of_freedom, chart.for_budgets
    use = "It goes to the controllers" if dof >= least_dof else f"Jobs use it from {least_dof} dof"
    text = (
        f"Jobs: {len(chart.jobs)}. The pooled standard deviation is {shown.text(pooled.sd_l)}, "
        f"with {dof} dof. {use}."
    )
    if budget.degrees_of_freedom > dof:
        text += (
            " It leaves out the jobs past the action limit. Budgets count those, and so take "
            f"at least {shown.text(budget.sd_l)}, until their causes are recorded."
        )
    rows = [
        [
            job.date,
            job.name,
            job.prover,
            str(job.runs),
            shown.number(sd),
            *_state_and_cause(chart, job),
        ]
        for job, sd, _, _ in _listed_points(points)
    ]
    head = ["Date", "Record", "Prover", "Runs", f"s, {unit.symbol}", "State", "Cause"]
    sizes = dict.fromkeys(
        trimmed(end.nominal_l, units.VOLUME.named(end.unit))
        for end in (pick(chart.jobs, key=lambda job: job.nominal_l) for pick in (min, max))
    )
    title = f"Repeatability at {' to '.join(sizes)}: {process_text(chart.process)}"
    return Section(
        title, [*blocks, Paragraph(text), Grid(head, rows, "lllrrlL").without_empty_columns()]
    )


def _as_range(point: _ChartPoint) -> _ChartPoint:
    """Scale a point and its limits from s to the range, so that both plots give one verdict."""
    job, sd, state, limits = point
    ratio = (job.range_l or 0.0) / sd if sd else math.sqrt(2)
    scaled = Limits(*(ratio * each for each in astuple(limits))) if limits else None
    return _ChartPoint(job, job.range_l or 0.0, state, scaled)


def _listed_points(points: list[_ChartPoint]) -> list[_ChartPoint]:
    """Choose the latest points for the table, and any earlier one that is past a limit."""
    earlier = points[-_MOST_DRAWN:-_MOST_LISTED]
    return [each for each in earlier if each.state not in ("", IN_CONTROL)] + points[-_MOST_LISTED:]


def _plot(
    points: list[_ChartPoint], unit: units.Unit, label: str, centre: str, one_sided: bool = False
) -> Plot:
    """Plot the points. Each has its own limits, so those step from one point to the next."""
    points = points[-_MOST_DRAWN:]
    marks = [
        Marker(
            day_number(job.date),
            unit.from_base(value),
            alarming=state == ACTION,
            record=job.name,
            label=", ".join(filter(None, (job.date, job.prover, job.name, state))),
        )
        for job, value, state, _ in points
    ]
    axis, line = date_axis([point.job.date for point in points]), [(m.x, m.y) for m in marks]
    judged = [(day_number(job.date), limits) for job, _, _, limits in points if limits]
    levels = [ReferenceLine(0.0, "", "centre")] if one_sided else []
    lines: list[tuple[str, str, Callable[[Limits], float]]] = [
        ("centre", centre, lambda limits: limits.centre),
        ("warning", "Warning", lambda limits: limits.warning),
        ("action", "Action", lambda limits: limits.action),
    ]
    for style, name, height in lines:
        for side in (1,) if one_sided or style == "centre" else (1, -1):
            heights = [
                (day, unit.from_base(each.centre + side * (height(each) - each.centre)))
                for day, each in judged
            ]
            levels += [stepped_line(heights, axis, name, style)] if heights else []
    chart = plot(axis, f"{label}, {unit.symbol}", marks, line, levels)
    chart.large = True
    return chart


def _significance(significant: bool) -> str:
    return "SIGNIFICANT" if significant else "not significant"


def _t_text(t: float | None) -> str:
    return "" if t is None else fixed(t, 2, signed=True)
