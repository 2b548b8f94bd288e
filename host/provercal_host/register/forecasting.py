"""Looks ahead at a job that is not saved yet: the drops that would suit it, and the U to expect."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache

from provercal_core import SheetError, compute
from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.results.checks import is_plausible
from provercal_core.results.deviations import is_overdue
from provercal_core.results.evaluation import main_volume
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_host.archive import Archive
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.lab_file.jobs import BatchEntry, ListedJob
from provercal_host.lab_file.retired import in_use
from provercal_host.lab_file.top_level import LabFile
from provercal_host.register import Register
from provercal_host.register.job_provers import provers_of
from provercal_host.register.mistakes import Mistakes
from provercal_host.register.orders import orders_of
from provercal_wire.drop_mixes import DropSource, best_mixes

_NAMING_PROVERS = ("prover", "provers", "trailer", "like", "customer")
_UNNAMED = {"id": "new"}
# The keys of a prover that its U depends on. Provers that share them are computed once.
_AFFECTING_U = ("nominal", "expansion", "reference_temperature", "division", "emptying")


@dataclass(frozen=True)
class ExpectedUncertainty:
    """The U of one ideal run. `largest_share` is the largest term's share of the variance."""

    prover: Prover
    expanded_l: float
    largest_term: str
    largest_share: float
    left_out: str  # a part of the method that adds to it, or ""

    @property
    def share_of_tolerance(self) -> float:
        tolerance = self.prover.tolerance_l
        return self.expanded_l / tolerance if tolerance else 0.0


def first_prover(register: Register, written: Mapping[str, object]) -> Prover | None:
    """The first prover of a job whose other keys may still be missing or wrong."""
    naming = {key: written[key] for key in _NAMING_PROVERS if key in written}
    if isinstance(provers := naming.get("provers"), list):
        naming["provers"] = [
            {k: v for k, v in e.items() if k in BatchEntry.KINDS} if isinstance(e, dict) else e
            for e in provers[:1]
        ]
    try:
        job = read_alone(ListedJob, naming | _UNNAMED | {"method": written.get("method")}, "job")
    except SheetError:
        return None
    return next(
        (each.prover for each in provers_of(job, register.references.for_a_trial(), Mistakes())),
        None,
    )


def suggested_drops(register: Register, prover: Prover, today: date) -> list[list[str]]:
    """The mixes of standards that fill a prover, the best first. None is overdue or retired."""
    sources = [
        DropSource(each.id, each.volume.value, each.division is not None)
        for each in in_use(register.lab_file.standard)
        if not is_overdue(each.due, today.isoformat())
    ]
    return best_mixes(sources, prover.nominal.value, MOST_DROPS, is_plausible)


def expected_uncertainty(
    register: Register, written: Mapping[str, object], archive: Archive, simulated: bool
) -> ExpectedUncertainty:
    """The U that a controller would show for the job's prover that is tightest for its tolerance.

    As in a sync, the charts' figures replace the lab file's. Raises SheetError for a wrong job.
    """
    (job,) = read_alone(LabFile.KINDS["job"], [_UNNAMED | dict(written)], "job")
    mistakes, lab = Mistakes(), register.lab_file
    template = dict(register.pack_for(job.controller).template)
    orders = orders_of(job, register.references.for_a_trial(), None, template, mistakes)
    if not orders:
        unusable = job.error("", "it needs an entry that is retired or has a mistake")
        raise next(iter(mistakes.in_order(())), unusable)
    figures = cache(ControlCharts(archive, register.chart_settings).figures)
    found: dict[str, ExpectedUncertainty] = {}
    for order in orders:
        prover = read_alone(Prover, order.sheet["prover"])
        alike = str([order.plan, prover.tolerance_l, *map(prover.to_json().get, _AFFECTING_U)])
        if alike in found:
            continue
        charted = figures(prover.nominal.value).get(Process(job.method, job.place, simulated), {})
        sheet = job.ideal_sheet(order, prover.nominal.value)
        sheet["uncertainty"] |= as_uncertainty_keys(charted)
        sheet["standard"] = [e.to_json() for e in lab.standard if e.id in order.standards]
        volume = main_volume(compute(sheet))
        largest = max(volume["budget"], key=lambda line: line["contribution_L"])
        share = (largest["contribution_L"] / volume["standard_uncertainty_L"]) ** 2
        expanded = volume["expanded_uncertainty_L"]
        found[alike] = ExpectedUncertainty(
            prover, expanded, largest["name"], share, job.NOT_IN_IDEAL_RUN
        )
    return max(found.values(), key=lambda each: each.share_of_tolerance)
