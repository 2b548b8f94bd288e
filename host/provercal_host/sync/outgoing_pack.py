"""Decides what pack a controller is sent, once its records are in the archive."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from provercal_core.schema.quantities import VOLUME
from provercal_core.schema.table import read_alone
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.errors import Refusal
from provercal_host.files import EXAMPLE_MARKER, is_file
from provercal_host.lab_file.retired import in_use
from provercal_host.register import Register
from provercal_host.register.retiring import jobs_held_back
from provercal_wire.packs import CHARTED_PROCESS, ChartedUncertainty, Pack


class SensorsWithoutController(Refusal):
    """The lab has several controllers, and its register does not say which has these sensors."""

    def __init__(self, name: str, controllers: list[str], sensors: list[str]) -> None:
        self.sensors = sensors
        self.cause = (
            f"no jobs were sent to {name}. A sensor's calibration holds on one controller only, "
            f"and this lab has several ({', '.join(controllers)})"
        )
        super().__init__(
            f'{self.cause}: in the lab file, give a controller = "NAME" to {", ".join(sensors)}'
        )


def pack_to_send(
    register: Register, archive: Archive, say: Callable[[str], None], name: str, simulated: bool
) -> Pack:
    """The pack for the controller `name`: its open jobs, with the control charts' figures."""
    if not simulated and is_file(register.path.parent / EXAMPLE_MARKER):
        raise Refusal(
            f"no jobs were sent to {name}. It is a real controller, and the example lab's "
            "equipment is made up. Sync it with your own lab"
        )
    lab = register.lab_file
    unassigned = [each.id for each in in_use((*lab.probe, *lab.transducer)) if not each.controller]
    if unassigned and len(archive.controllers()) > 1:
        raise SensorsWithoutController(name, archive.controllers(), unassigned)
    for job, needed in jobs_held_back(register, archive):
        say(f"Job {job.id} needs {needed}, which is retired, so it was not sent")
    pack = without_finished(register.pack_for(name), archive, say)
    return _with_chart_figures(pack, register, archive, simulated, say)


def without_finished(pack: Pack, archive: Archive, say: Callable[[str], None]) -> Pack:
    """The pack without the orders that the archive has a finished record of."""
    done = {order.id for order in pack.jobs if archive.has_finished(order.id)}
    sizes = Counter(order.batch or order.id for order in pack.jobs)
    counts = Counter(order.batch or order.id for order in pack.jobs if order.id in done)
    named = [
        job if count == sizes[job] else f"{count} of the {sizes[job]} provers of {job}"
        for job, count in counts.items()
    ]
    if named:
        say("Finished, so not sent: " + ", ".join(named))
    return replace(pack, jobs=[order for order in pack.jobs if order.id not in done])


def _with_chart_figures(
    pack: Pack, register: Register, archive: Archive, simulated: bool, say: Callable[[str], None]
) -> Pack:
    """The charts' figures replace the lab file's own, which serve until a chart has enough jobs."""
    charts = ControlCharts(archive, register.chart_settings)
    figures, listed_jobs = cache(charts.figures), {job.id: job for job in register.lab_file.job}

    def uncertainty_keys(nominal_l: float, method: str, place: str) -> Mapping[str, object]:
        return as_uncertainty_keys(figures(nominal_l).get(Process(method, place, simulated), {}))

    orders = []
    said: dict[str, set[str]] = defaultdict(set)  # each job's figures, in words
    for order in pack.jobs:
        job, stated = listed_jobs[order.batch or order.id], order.sheet["uncertainty"]
        assert isinstance(stated, dict)
        nominal = read_alone(VOLUME, text_at(order.sheet, "prover", "nominal"))
        if keys := uncertainty_keys(nominal.value, job.method, job.place):
            said[job.id].add(", ".join(f"{key} {value}" for key, value in keys.items()))
        orders.append(replace(order, sheet=order.sheet | {"uncertainty": {**stated, **keys}}))
    for name, (first, *others) in said.items():
        words = f"figures for {len(others) + 1} sizes of prover" if others else first
        say(f"From the charts, for job {name}: {words}")

    for_unlisted_jobs: list[ChartedUncertainty] = [
        {"nominal_l": nominal_l, "uncertainty": keys}
        for nominal_l in charts.sizes()
        if (keys := uncertainty_keys(nominal_l, *CHARTED_PROCESS))
    ]
    return replace(pack, jobs=orders, charted=for_unlisted_jobs)
