"""The figures of the control charts. Each chart is of one process."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from provercal_core.rounding import significant
from provercal_core.uncertainty import series
from provercal_host.archive import Archive
from provercal_host.archive.chart_notes import RecordedCause
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.archive.volume_basis import VolumeBasis
from provercal_host.control_charts import statistics
from provercal_host.control_charts.outliers import ScatterLimits, VolumeLimits
from provercal_host.control_charts.statistics import Limits, SdEstimate
from provercal_host.register.chart_settings import ChartSettings, CheckStandard
from provercal_host.report.plots import day_number
from provercal_wire.packs import SIMILAR_SIZE, is_similar

_MOST_DOF = 10**6  # the most that a sheet accepts
_YEAR_DAYS = 365.25


class Process(NamedTuple):
    """A method, in the field or in the lab. Jobs of two processes never share a chart."""

    method: str
    place: str
    simulated: bool  # simulated work never mixes with real work


@dataclass
class ScatterChart:
    """A repeatability chart: the standard deviation of each job's runs, on provers of one size."""

    process: Process
    jobs: list[RecordSummary]
    causes: dict[str, RecordedCause]
    size_l: float = 0.0  # the nominal volume that its provers are near

    @cached_property
    def _scatters(self) -> list[SdEstimate]:
        return [SdEstimate(job.sd_l or 0.0, job.runs - 1) for job in self.jobs]

    @cached_property
    def _limits(self) -> ScatterLimits:
        return ScatterLimits(self._scatters, _indices_with_a_cause(self), self.jobs[0].nominal_l)

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def pooled(self) -> SdEstimate:
        """The pooled figure for the F-test. It leaves out the points past the action limit."""
        return statistics.pooled([self._scatters[n] for n in self._limits.baseline])

    @cached_property
    def for_budgets(self) -> SdEstimate:
        """The pooled figure for budgets. It leaves out only the points with a recorded cause."""
        explained = _indices_with_a_cause(self)
        return statistics.pooled([s for n, s in enumerate(self._scatters) if n not in explained])

    def limits(self, job: RecordSummary) -> Limits | None:
        return self._limits.limits(self._indices[job.name])

    def state(self, job: RecordSummary) -> str:
        """Return IN_CONTROL, WARNING or ACTION, or "" while there are no limits."""
        return self._limits.state(self._indices[job.name])


@dataclass
class CheckChart:
    """A check standard's volume over time. All its jobs have the same `basis`."""

    process: Process
    standard: CheckStandard
    jobs: list[RecordSummary]
    causes: dict[str, RecordedCause]

    def up_to(self, day: str) -> "CheckChart":
        """Return the chart as it stood at the end of that day."""
        return replace(self, jobs=[job for job in self.jobs if job.date <= day])

    @cached_property
    def _limits(self) -> VolumeLimits:
        return VolumeLimits([job.mean_l or 0.0 for job in self.jobs], _indices_with_a_cause(self))

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def counted(self) -> list[RecordSummary]:
        """The checks that have no recorded cause."""
        return [job for job in self.jobs if job.name not in self.causes]

    @cached_property
    def volumes(self) -> list[float]:
        return [job.mean_l or 0.0 for job in self.counted]

    @cached_property
    def scatter(self) -> SdEstimate | None:
        return _scatter_of(self.counted)

    @cached_property
    def scatter_in_control(self) -> SdEstimate | None:
        return _scatter_of([job for job in self.counted if self.state(job) != statistics.ACTION])

    def accepted_for(self, job: RecordSummary) -> tuple[float, float] | None:
        """Return the lab file's mean and standard deviation, or else those of the other checks."""
        return self.standard.accepted or self._limits.others(self._indices[job.name])

    @property
    def accepted(self) -> tuple[float, float] | None:
        return self.accepted_for(self.jobs[-1])

    def t(self, job: RecordSummary) -> float | None:
        """Return (volume − accepted mean) / accepted standard deviation: SOP 19 eqn 9."""
        accepted = self.accepted_for(job)
        return ((job.mean_l or 0.0) - accepted[0]) / accepted[1] if accepted else None

    def state(self, job: RecordSummary) -> str:
        """Return IN_CONTROL, WARNING or ACTION, or "" while there are no limits."""
        accepted = self.accepted_for(job)
        return statistics.volume_state(job.mean_l or 0.0, *accepted) if accepted else ""

    @cached_property
    def bias(self) -> tuple[float, float] | None:
        """Mean volume − reference volume, and the normalized error of that."""
        reference = self.standard.reference
        if reference is None or len(self.counted) < 2:
            return None
        mean = statistics.mean_with_uncertainty(self.volumes)
        return mean[0] - reference[0], statistics.normalized_error(mean, reference)

    @cached_property
    def drift(self) -> tuple[float, float] | None:
        """The volume's change in litres a year, and the uncertainty of that at 95 %."""
        years = [day_number(job.date) / _YEAR_DAYS for job in self.counted]
        return (
            statistics.slope_with_uncertainty(years, self.volumes) if len(set(years)) > 2 else None
        )


def _indices_with_a_cause(chart: ScatterChart | CheckChart) -> set[int]:
    return {index for index, job in enumerate(chart.jobs) if job.name in chart.causes}


def _basis_of_earlier_results(celsius: float, records: list[RecordSummary]) -> str:
    """Old results state no basis. Take them as delivered volumes at the reference temperature.

    Their pressure is that of the first record with such a volume, or else zero.
    """
    for record in records:
        basis = record.volume_basis
        if basis and basis.delivered and basis.celsius == round(celsius, 1):
            return record.basis
    return VolumeBasis(delivered=True, celsius=celsius).stored()


def _scatter_of(jobs: list[RecordSummary]) -> SdEstimate | None:
    volumes = [job.mean_l or 0.0 for job in jobs]
    return SdEstimate(series.standard_deviation(volumes), len(jobs) - 1) if jobs[1:] else None


def as_uncertainty_keys(figures: dict[str, SdEstimate]) -> dict[str, str | int]:
    """One process's figures, as a sheet's [uncertainty] holds them."""
    keys: dict[str, str | int] = {}
    for name, each in figures.items():
        keys[name + "_sd"] = f"{significant(each.sd_l, 4)} L"
        keys[name + "_dof"] = min(each.degrees_of_freedom, _MOST_DOF)
    return keys


class ControlCharts:
    """All the lab's charts. A record without a date, or from before `since`, is on none."""

    def __init__(self, archive: Archive, assurance: ChartSettings) -> None:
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
        """Return the smallest nominal volume of each group of similar ones."""
        found: list[float] = []
        for nominal in sorted({*self._summaries.sizes(), *(j.nominal_l for j in self._earlier)}):
            if not (found and is_similar(found[-1], nominal)):
                found.append(nominal)
        return found

    def of_size(self, nominal: float) -> list[ScatterChart]:
        """Return a repeatability chart for each process that has jobs of about this size."""
        jobs = self._summaries.of_size(nominal / SIMILAR_SIZE, nominal * SIMILAR_SIZE, self._since)
        jobs += [
            job for job in self._earlier if job.runs > 1 and is_similar(job.nominal_l, nominal)
        ]
        return [ScatterChart(*group, self._causes, nominal) for group in self._by_process(jobs)]

    def figures(self, nominal: float) -> dict[Process, dict[str, SdEstimate]]:
        """SOP 19 3.6 and 5.2: "within" for the F-test, and the larger "process" for the budget."""
        found: dict[Process, dict[str, SdEstimate]] = defaultdict(dict)
        for chart in self.of_size(nominal):
            if self._is_enough(chart.pooled):
                found[chart.process] = {"within": chart.pooled, "process": chart.for_budgets}
        for check in self.checks:
            scatter, usual = check.scatter, check.scatter_in_control
            is_alike = is_similar(check.jobs[0].nominal_l, nominal)
            if is_alike and scatter and usual and self._is_enough(usual):
                figures = found[check.process]
                so_far = figures.get("process", scatter)
                figures["process"] = max(so_far, scatter, key=lambda each: each.sd_l)
                if usual != scatter:  # the F-test would otherwise fall back on the wider figure
                    figures.setdefault("within", usual)
        return dict(found)

    def _checks_of(self, standard: CheckStandard) -> list[RecordSummary]:
        prover = standard.prover
        jobs = self._summaries.of_prover(prover.id)
        # A listed customer's prover may have the same serial number.
        jobs = [j for j in jobs if match_key(j.customer) not in self._assurance.customers] or jobs
        basis = _basis_of_earlier_results(prover.reference_temperature.value, jobs)
        earlier = (job for job in self._earlier if match_key(job.prover) == match_key(prover.id))
        return jobs + [replace(job, basis=basis) for job in earlier if job.mean_l]

    def _is_enough(self, scatter: SdEstimate) -> bool:
        return scatter.degrees_of_freedom >= self.least_dof and scatter.sd_l > 1e-9

    def _by_process(self, jobs: list[RecordSummary]) -> list[tuple[Process, list[RecordSummary]]]:
        groups = defaultdict(list)
        for job in sorted(jobs, key=lambda job: job.date):
            if job.runs and job.date >= self._since:
                groups[Process(job.method, job.place, bool(job.simulated))].append(job)
        return sorted(groups.items(), key=lambda group: group[0])
