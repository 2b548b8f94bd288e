"""A prover's history: each of its calibrations, compared with the one before."""

from dataclasses import dataclass
from typing import TypedDict

from provercal_core import units
from provercal_core.rounding import Rounding
from provercal_host.archive.summaries import RecordSummary, SummaryStore, match_key
from provercal_host.control_charts.statistics import normalized_error
from provercal_host.report.blocks import Block, Grid, Paragraph, Section
from provercal_host.report.plots import Marker, Plot, ReferenceLine, date_axis, day_number, plot
from provercal_wire.packs import is_similar
from provercal_wire.records import FINISHED

_EXPLANATION = (
    "Errors are the volume less the nominal volume. The normalized error is the change from the "
    "last valid calibration as left to this one as found, over the root sum of squares of their "
    "expanded uncertainties. Over 1, the prover has changed."
)


class VolumeJson(TypedDict):
    """A volume with its expanded uncertainty."""

    volume_L: float
    expanded_uncertainty_L: float


class HistoryEntryJson(TypedDict):
    """One calibration in `history --json`."""

    record: str
    date: str
    status: str
    customer: str
    as_found: VolumeJson
    as_left: VolumeJson
    normalized_error: float | None


@dataclass
class HistoryEntry:
    """One calibration in a prover's history."""

    job: RecordSummary
    found: tuple[float, float]  # a volume and its U
    left: tuple[float, float]
    normalized_error: float | None  # of its change since the last valid calibration

    @property
    def changed(self) -> bool:
        return (self.normalized_error or 0.0) > 1

    def as_json(self) -> HistoryEntryJson:
        return {
            "record": self.job.name,
            "date": self.job.date,
            "status": self.job.status,
            "customer": self.job.customer,
            "as_found": {"volume_L": self.found[0], "expanded_uncertainty_L": self.found[1]},
            "as_left": {"volume_L": self.left[0], "expanded_uncertainty_L": self.left[1]},
            "normalized_error": self.normalized_error,
        }


def histories_of(
    summaries: SummaryStore, prover: str, customer: str = ""
) -> list[list[HistoryEntry]]:
    """Return a history for each prover with this id, whose customer's name holds `customer`."""
    jobs = [
        job for job in summaries.of_prover(prover) if match_key(customer) in match_key(job.customer)
    ]
    return [each for each in map(history_entries, by_owner_and_size(jobs)) if each]


def by_owner_and_size(jobs: list[RecordSummary]) -> list[list[RecordSummary]]:
    """Split the jobs of one serial number into those of separate provers.

    Two customers' provers may share a serial number, and so may two of unlike size. A job that
    names no customer belongs to the owner of that size, if there is only one.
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


def history_entries(jobs: list[RecordSummary]) -> list[HistoryEntry]:
    """Compare each valid calibration with the last valid one of the same basis."""
    found: list[HistoryEntry] = []
    last: dict[tuple[str, bool], HistoryEntry] = {}
    for job in jobs:
        if job.as_found_l and job.as_found_u_l and job.as_left_l and job.as_left_u_l:
            as_found, basis = (job.as_found_l, job.as_found_u_l), (job.basis, job.simulated)
            entry = HistoryEntry(job, as_found, (job.as_left_l, job.as_left_u_l), None)
            if job.status == FINISHED:
                if basis in last:
                    entry.normalized_error = normalized_error(as_found, last[basis].left)
                last[basis] = entry
            found.append(entry)
    return found


def history_section(history: list[HistoryEntry]) -> Section:
    latest = history[-1].job
    unit = units.VOLUME.named(latest.unit)
    shown = Rounding(unit, min(entry.left[1] for entry in history))

    def error(entry: HistoryEntry, volume: tuple[float, float]) -> str:
        return f"{shown.number(volume[0] - entry.job.nominal_l, True)} ± {shown.number(volume[1])}"

    rows = [
        [
            entry.job.date,
            entry.job.name,
            entry.job.method,
            error(entry, entry.found),
            error(entry, entry.left) if entry.left != entry.found else "",
            "" if entry.normalized_error is None else f"{entry.normalized_error:.2f}",
            _remark(entry, latest),
        ]
        for entry in history
    ]
    head = ["Date", "Record", "Method", "Error as found", "As left", "Eₙ", "Remark"]
    dated = [entry for entry in history if entry.job.date and entry.job.basis == latest.basis]
    blocks: list[Block] = [_plot(dated, unit)] if dated else []
    blocks += [Grid(head, rows, "llLrrrl").without_empty_columns(), Paragraph(_EXPLANATION)]
    owner = next(
        (f" of {each.job.customer}" for each in reversed(history) if each.job.customer), ""
    )
    return Section(f"{latest.prover}{owner}: errors in {unit.symbol}", blocks)


def _remark(entry: HistoryEntry, latest: RecordSummary) -> str:
    remarks = {
        "Changed": entry.changed,
        "Not valid": entry.job.status != FINISHED,
        entry.job.basis: entry.job.basis != latest.basis,
        "SIMULATED": entry.job.simulated,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)


def _plot(history: list[HistoryEntry], unit: units.Unit) -> Plot:
    marks = []
    for entry in history:
        states = {entry.left: "square", entry.found: "circle"}  # one mark, if they are the same
        for (volume, expanded), shape in reversed(states.items()):
            error, bar = unit.from_base(volume - entry.job.nominal_l), unit.from_base(expanded)
            alarming = entry.changed and shape == "circle"
            day, name = entry.job.date, entry.job.name
            label = f"{day}, record {name}, {'as found' if shape == 'circle' else 'as left'}"
            label += ", changed" * alarming
            marks.append(Marker(day_number(day), error, shape, alarming, bar, name, label))
    axis, line = date_axis([entry.job.date for entry in history]), [(m.x, m.y) for m in marks]
    chart = plot(
        axis, f"Error, {unit.symbol}", marks, line, [ReferenceLine(0.0, "Nominal", "centre")]
    )
    chart.large, chart.legend = True, [("circle", "As found, ± U"), ("square", "As left, ± U")]
    return chart
