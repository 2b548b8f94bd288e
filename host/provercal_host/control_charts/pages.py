"""Control charts as sections of a report, and as JSON."""

import math
from dataclasses import asdict, astuple
from typing import Any

from provercal_core import units
from provercal_core.rounding import Rounding, fixed, trimmed
from provercal_core.uncertainty import series
from provercal_host.archive.summaries import RecordSummary
from provercal_host.control_charts import statistics
from provercal_host.control_charts.charts import CheckChart, Process, ScatterChart
from provercal_host.control_charts.statistics import ACTION, IN_CONTROL, Limits
from provercal_host.report.blocks import Block, Facts, Grid, Paragraph, Section, sentence_case
from provercal_host.report.plots import (
    Chart,
    Level,
    Mark,
    date_axis,
    day_number,
    plot,
    stepped_level,
)

_MOST_DRAWN, _MOST_LISTED = 150, 12
_PLACES = {"field": "in the field", "laboratory": "in the laboratory", "": "place not recorded"}


def process_text(process: Process) -> str:
    return f"{process.method}, {_PLACES[process.place]}" + ", SIMULATED" * process.simulated


def check_section(chart: CheckChart) -> Section:
    prover, scatter = chart.standard.prover, chart.scatter
    sd = chart.accepted[1] if chart.accepted else scatter and scatter.sd_L
    shown = Rounding(prover.unit, sd or prover.nominal * 1e-4)
    points = [_check_point(chart, job) for job in chart.jobs]
    rows = [
        [job.date, job.name, shown.number(volume), _figure(chart.t(job)), *_verdict(chart, job)]
        for job, volume, _, _ in _worth_listing(points)
    ]
    head = ["Date", "Record", f"Volume, {prover.unit.symbol}", "t", "State", "Cause"]
    blocks: list[Block] = [
        _drawn(points, prover.unit, "Volume", "Accepted"),
        Facts(_check_facts(chart, shown)),
        Grid(head, rows, "llrrlL").without_empty_columns(),
    ]
    return Section(f"Check standard {prover.id}: {process_text(chart.process)}", blocks)


def _check_point(chart: CheckChart, job: RecordSummary) -> "_Point":
    accepted = chart.accepted_for(job)
    limits = statistics.shewhart_limits(*accepted) if accepted else None
    return job, job.mean_l or 0.0, chart.state(job), limits


def _verdict(chart: CheckChart | ScatterChart, job: RecordSummary) -> list[str]:
    cause = chart.causes.get(job.name)
    said = f"{cause.text} ({cause.recorded_by}, {cause.recorded_on})" if cause else ""
    return [sentence_case(chart.state(job)), said]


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
        facts.append(("Standard deviation", f"{shown.text(scatter.sd_L)}, {dof} dof"))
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
    shown = Rounding(unit, pooled.sd_L or chart.jobs[0].nominal_l * 1e-4)
    points = [(job, job.sd_l or 0.0, chart.state(job), chart.limits(job)) for job in chart.jobs]
    blocks: list[Block] = [_drawn(points, unit, "Standard deviation", "Pooled", one_sided=True)]
    if ranges := [_as_range(point) for point in points if point[0].range_l is not None]:
        blocks.append(_drawn(ranges, unit, "Range", "Usual", one_sided=True))
    dof, budget = pooled.degrees_of_freedom, chart.unexplained
    use = "It goes to the controllers" if dof >= least_dof else f"Jobs use it from {least_dof} dof"
    text = (
        f"Jobs: {len(chart.jobs)}. The pooled standard deviation is {shown.text(pooled.sd_L)}, "
        f"with {dof} dof. {use}."
    )
    if budget.degrees_of_freedom > dof:
        text += (
            " It leaves out the jobs past the action limit. Budgets count those, and so take "
            f"at least {shown.text(budget.sd_L)}, until `provercal cause` records their causes."
        )
    rows = [
        [job.date, job.name, job.prover, str(job.runs), shown.number(sd), *_verdict(chart, job)]
        for job, sd, _, _ in _worth_listing(points)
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


def check_json(chart: CheckChart) -> dict[str, Any]:
    def named(pair: tuple[float, float] | None, *names: str) -> dict[str, float] | None:
        return dict(zip(names, pair, strict=True)) if pair else None

    return {
        "check_standard": chart.standard.prover.id,
        "basis": chart.jobs[0].basis,
        **chart.process._asdict(),
        "scatter": asdict(chart.scatter) if chart.scatter else None,
        "accepted": named(chart.accepted, "mean_L", "sd_L"),
        "bias": named(chart.bias, "bias_L", "normalized_error"),
        "drift": named(chart.drift, "L_per_year", "expanded_uncertainty_L_per_year"),
        "points": [_point(chart, job, volume_L=job.mean_l, t=chart.t(job)) for job in chart.jobs],
    }


def scatter_json(chart: ScatterChart) -> dict[str, Any]:
    return {
        "nominal_L": min(job.nominal_l for job in chart.jobs),
        **chart.process._asdict(),
        "pooled": asdict(chart.pooled),
        "for_budgets": asdict(chart.unexplained),
        "points": [
            _point(chart, job, runs=job.runs, sd_L=job.sd_l, range_L=job.range_l)
            for job in chart.jobs
        ],
    }


_Point = tuple[RecordSummary, float, str, Limits | None]  # a job, its litres, its state, its limits


def _point(
    chart: CheckChart | ScatterChart, job: RecordSummary, **values: float | None
) -> dict[str, Any]:
    point = {"record": job.name, "date": job.date, **values, "state": chart.state(job)}
    return point | ({"cause": asdict(chart.causes[job.name])} if job.name in chart.causes else {})


def _as_range(point: _Point) -> _Point:
    """A job has one verdict, so its range has the limits of its s, in the ratio of the two."""
    job, sd, state, limits = point
    ratio = (job.range_l or 0.0) / sd if sd else math.sqrt(2)
    scaled = Limits(*(ratio * each for each in astuple(limits))) if limits else None
    return job, job.range_l or 0.0, state, scaled


def _worth_listing(points: list[_Point]) -> list[_Point]:
    """The latest, and any earlier one on the chart that is past a limit."""
    earlier = points[-_MOST_DRAWN:-_MOST_LISTED]
    return [each for each in earlier if each[2] not in ("", IN_CONTROL)] + points[-_MOST_LISTED:]


def _drawn(
    points: list[_Point], unit: units.Unit, label: str, centre: str, one_sided: bool = False
) -> Chart:
    """Each point is judged against the others, so the limits step from one to the next."""
    points = points[-_MOST_DRAWN:]
    marks = [
        Mark(day_number(job.date), unit.from_base(value), alarming=state == ACTION)
        for job, value, state, _ in points
    ]
    axis, line = date_axis([point[0].date for point in points]), [(m.x, m.y) for m in marks]
    judged = [(day_number(job.date), limits) for job, _, _, limits in points if limits]
    levels = [Level(0.0, "", "centre")] if one_sided else []
    for style, name in {"centre": centre, "warning": "Warning", "action": "Action"}.items():
        for side in (1,) if one_sided or style == "centre" else (1, -1):
            heights = [
                (day, unit.from_base(each.centre + side * (getattr(each, style) - each.centre)))
                for day, each in judged
            ]
            levels += [stepped_level(heights, axis, name, style)] if heights else []
    chart = plot(axis, f"{label}, {unit.symbol}", marks, line, levels)
    chart.large = True
    return chart


def _significance(significant: bool) -> str:
    return "SIGNIFICANT" if significant else "not significant"


def _figure(t: float | None) -> str:
    return "" if t is None else fixed(t, 2, signed=True)
