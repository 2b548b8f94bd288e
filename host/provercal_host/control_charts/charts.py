"""Control charts as numbers. Each is of one process: a method, in the field or in the lab."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from provercal_core.rounding import significant
from provercal_core.uncertainty import series
from provercal_host.archive import Archive
from provercal_host.archive.chart_notes import Cause
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.control_charts import statistics
from provercal_host.control_charts.outliers import ScatterJudge, VolumeJudge
from provercal_host.control_charts.statistics import Limits, Scatter
from provercal_host.register.chart_settings import Assurance, CheckStandard
from provercal_host.report.plots import day_number
from provercal_wire.packs import SIMILAR_SIZE, is_similar

_MOST_DOF = 10**6  # that a sheet takes
_YEAR_DAYS = 365.25


class Process(NamedTuple):
    method: str
    place: str
    simulated: bool  # which never mixes with real work


@dataclass
class ScatterChart:
    """The standard deviations within jobs, on provers of one size."""

    process: Process
    jobs: list[RecordSummary]
    causes: dict[str, Cause]

    @cached_property
    def _scatters(self) -> list[Scatter]:
        return [Scatter(job.sd_l or 0.0, job.runs - 1) for job in self.jobs]

    @cached_property
    def _judge(self) -> ScatterJudge:
        return ScatterJudge(self._scatters, _explained(self), self.jobs[0].nominal_l)

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def pooled(self) -> Scatter:
        """For the F-test: without the points that are past the action limit."""
        return statistics.pooled([self._scatters[n] for n in self._judge.usual])

    @cached_property
    def unexplained(self) -> Scatter:
        """For the budget: all points but those whose cause is recorded."""
        explained = _explained(self)
        return statistics.pooled([s for n, s in enumerate(self._scatters) if n not in explained])

    def limits(self, job: RecordSummary) -> Limits | None:
        return self._judge.limits(self._indices[job.name])

    def state(self, job: RecordSummary) -> str:
        return self._judge.state(self._indices[job.name])


@dataclass
class CheckChart:
    """A check standard's volume over time. Its jobs all have one `basis`."""

    process: Process
    standard: CheckStandard
    jobs: list[RecordSummary]
    causes: dict[str, Cause]

    def up_to(self, day: str) -> "CheckChart":
        return replace(self, jobs=[job for job in self.jobs if job.date <= day])

    @cached_property
    def _judge(self) -> VolumeJudge:
        return VolumeJudge([job.mean_l or 0.0 for job in self.jobs], _explained(self))

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def counted(self) -> list[RecordSummary]:
        """All but those whose cause is recorded."""
        return [job for job in self.jobs if job.name not in self.causes]

    @cached_property
    def volumes(self) -> list[float]:
        return [job.mean_l or 0.0 for job in self.counted]

    @cached_property
    def scatter(self) -> Scatter | None:
        return _scatter_of(self.counted)

    @cached_property
    def scatter_in_control(self) -> Scatter | None:
        return _scatter_of([job for job in self.counted if self.state(job) != statistics.ACTION])

    def accepted_for(self, job: RecordSummary) -> tuple[float, float] | None:
        """The lab's mean and standard deviation, or else those of the other checks."""
        return self.standard.accepted or self._judge.others(self._indices[job.name])

    @property
    def accepted(self) -> tuple[float, float] | None:
        return self.accepted_for(self.jobs[-1])

    def t(self, job: RecordSummary) -> float | None:
        """SOP 19 eqn 9."""
        accepted = self.accepted_for(job)
        return ((job.mean_l or 0.0) - accepted[0]) / accepted[1] if accepted else None

    def state(self, job: RecordSummary) -> str:
        accepted = self.accepted_for(job)
        return statistics.volume_state(job.mean_l or 0.0, *accepted) if accepted else ""

    @cached_property
    def bias(self) -> tuple[float, float] | None:
        """The mean less the reference, and its normalized error."""
        reference = self.standard.reference
        if reference is None or len(self.counted) < 2:
            return None
        mean = statistics.mean_with_uncertainty(self.volumes)
        return mean[0] - reference[0], statistics.normalized_error(mean, reference)

    @cached_property
    def drift(self) -> tuple[float, float] | None:
        """In litres a year, with its uncertainty at 95 %."""
        years = [day_number(job.date) / _YEAR_DAYS for job in self.counted]
        return (
            statistics.slope_with_uncertainty(years, self.volumes) if len(set(years)) > 2 else None
        )


def _explained(chart: ScatterChart | CheckChart) -> set[int]:
    return {index for index, job in enumerate(chart.jobs) if job.name in chart.causes}


def _scatter_of(jobs: list[RecordSummary]) -> Scatter | None:
    volumes = [job.mean_l or 0.0 for job in jobs]
    return Scatter(series.standard_deviation(volumes), len(jobs) - 1) if jobs[1:] else None


def as_uncertainty_keys(figures: dict[str, Scatter]) -> dict[str, str | int]:
    """One process's figures, as a sheet's [uncertainty] holds them."""
    keys: dict[str, str | int] = {}
    for name, each in figures.items():
        keys[name + "_sd"] = f"{significant(each.sd_L, 4)} L"
        keys[name + "_dof"] = min(each.degrees_of_freedom, _MOST_DOF)
    return keys


class ControlCharts:
    """A record without a date, or from before the lab's `since`, is on none."""

    def __init__(self, archive: Archive, assurance: Assurance) -> None:
        self._summaries = archive.summaries
        self._causes = archive.chart_notes.causes()
        self._earlier = [each.as_summary() for each in archive.chart_notes.earlier_results()]
        self._assurance = assurance
        self._since = assurance.since or "0"
        self.least_dof = assurance.least_dof
        self.checks = [
            CheckChart(process, standard, [j for j in jobs if j.basis == basis], self._causes)
            for standard in assurance.check_standards
            for process, jobs in self._by_process(self._checks_of(standard))
            for basis in sorted({job.basis for job in jobs})
        ]

    def sizes(self) -> list[float]:
        """The smallest of each group of similar ones."""
        found: list[float] = []
        for nominal in sorted({*self._summaries.sizes(), *(j.nominal_l for j in self._earlier)}):
            if not (found and is_similar(found[-1], nominal)):
                found.append(nominal)
        return found

    def of_size(self, nominal: float) -> list[ScatterChart]:
        jobs = self._summaries.of_size(nominal / SIMILAR_SIZE, nominal * SIMILAR_SIZE, self._since)
        jobs += [
            job for job in self._earlier if job.runs > 1 and is_similar(job.nominal_l, nominal)
        ]
        return [ScatterChart(*group, self._causes) for group in self._by_process(jobs)]

    def figures(self, nominal: float) -> dict[Process, dict[str, Scatter]]:
        """SOP 19 3.6 and 5.2: "within" for the F-test, and the larger "process" for the budget."""
        found: dict[Process, dict[str, Scatter]] = defaultdict(dict)
        for chart in self.of_size(nominal):
            if self._is_enough(chart.pooled):
                found[chart.process] = {"within": chart.pooled, "process": chart.unexplained}
        for check in self.checks:
            scatter, usual = check.scatter, check.scatter_in_control
            is_alike = is_similar(check.jobs[0].nominal_l, nominal)
            if is_alike and scatter and usual and self._is_enough(usual):
                figures = found[check.process]
                so_far = figures.get("process", scatter)
                figures["process"] = max(so_far, scatter, key=lambda each: each.sd_L)
                if usual != scatter:  # the F-test would otherwise fall back on the wider figure
                    figures.setdefault("within", usual)
        return dict(found)

    def _checks_of(self, standard: CheckStandard) -> list[RecordSummary]:
        prover = standard.prover
        jobs = self._summaries.of_prover(prover.id)
        # A listed customer's prover may have the same serial number.
        jobs = [j for j in jobs if match_key(j.customer) not in self._assurance.customers] or jobs
        listed = f"delivered at {prover.reference_temperature:.1f} °C"
        basis = next((job.basis for job in jobs if job.basis.startswith(listed)), listed)
        earlier = (job for job in self._earlier if match_key(job.prover) == match_key(prover.id))
        return jobs + [replace(job, basis=basis) for job in earlier if job.mean_l]

    def _is_enough(self, scatter: Scatter) -> bool:
        return scatter.degrees_of_freedom >= self.least_dof and scatter.sd_L > 1e-9

    def _by_process(self, jobs: list[RecordSummary]) -> list[tuple[Process, list[RecordSummary]]]:
        groups = defaultdict(list)
        for job in sorted(jobs, key=lambda job: job.date):
            if job.runs and job.date >= self._since:
                groups[Process(job.method, job.place, bool(job.simulated))].append(job)
        return sorted(groups.items(), key=lambda group: group[0])
