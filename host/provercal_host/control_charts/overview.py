"""All the charts together: their report, and the recording of a point's cause."""

from dataclasses import dataclass

from provercal_host.archive import Archive
from provercal_host.archive.chart_notes import RecordedCause
from provercal_host.archive.summaries import match_key
from provercal_host.control_charts import report
from provercal_host.control_charts.charts import CheckChart, ControlCharts, ScatterChart
from provercal_host.control_charts.statistics import ACTION
from provercal_host.errors import Refusal
from provercal_host.report.blocks import Paragraph, Section
from provercal_wire.packs import is_similar

REPORT_TITLE, REPORT_SUBJECT = "Control charts", "Measurement assurance"
SCOPE = (
    "Runs are charted even if they failed or were set aside; after an adjustment, only those as "
    "left; and a dry one never with wetted ones. Field and laboratory work have their own charts. "
    "Each point is judged against the others, so the limits step from point to point. A filled "
    "red mark is past an action limit. Tables list the latest jobs, and earlier ones that are "
    "past a limit."
)


@dataclass
class ChartSelection:
    """The charts of one size, or of all sizes."""

    checks: list[CheckChart]
    scatters: list[ScatterChart]
    least_dof: int

    @staticmethod
    def of(charts: ControlCharts, size: float | None = None) -> "ChartSelection":
        return ChartSelection(
            [c for c in charts.checks if not size or is_similar(c.jobs[0].nominal_l, size)],
            [c for each in ([size] if size else charts.sizes()) for c in charts.of_size(each)],
            charts.least_dof,
        )

    @property
    def every(self) -> list[CheckChart | ScatterChart]:
        return [*self.checks, *self.scatters]

    @property
    def simulated(self) -> bool:
        return any(each.process.simulated for each in self.every)

    def section_of(self, chart: CheckChart | ScatterChart) -> Section:
        if isinstance(chart, CheckChart):
            return report.check_section(chart)
        return report.scatter_section(chart, self.least_dof)

    def sections(self) -> list[Section]:
        return [*map(self.section_of, self.every), Section("What is charted", [Paragraph(SCOPE)])]


def record_cause(archive: Archive, charts: ControlCharts, point: str, cause: RecordedCause) -> str:
    """Store why a point is past its action limit, and return the point's own name."""
    name, every = match_key(archive.record_named(point)), ChartSelection.of(charts).every
    found = [(c.state(j), j.name) for c in every for j in c.jobs if match_key(j.name) == name]
    if not found:
        raise Refusal(f"{point}: is on no chart; `provercal chart` names its points")
    if all(state != ACTION for state, _ in found):
        raise Refusal(f"{point}: is not past an action limit, so it stays in the figures")
    with archive.writing():
        archive.chart_notes.add_cause(found[0][1], cause)
    return found[0][1]
