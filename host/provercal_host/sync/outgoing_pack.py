"""Decides what pack a controller is sent, once its records are in the archive."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from provercal_host.archive import Archive
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.errors import Refusal
from provercal_host.lab_file.retired import in_use
from provercal_host.methods import job_tables
from provercal_host.register import Register
from provercal_host.register.retiring import jobs_held_back
from provercal_wire.packs import ChartedUncertainty, Order, Pack


def pack_to_send(
    register: Register, archive: Archive, say: Callable[[str], None], name: str, simulated: bool
) -> Pack:
    """The pack for the controller `name`: its open jobs, with the control charts' figures."""
    lab = register.lab_file
    unassigned = [each.id for each in in_use((*lab.probe, *lab.transducer)) if not each.controller]
    if unassigned and len(archive.controllers()) > 1:
        raise Refusal(
            f"no jobs were sent to {name}. A sensor's calibration holds on one controller only, "
            f"and this lab has several ({', '.join(archive.controllers())}): in the lab file, "
            f'give a controller = "NAME" to {", ".join(unassigned)}'
        )
    for job, needed in jobs_held_back(register, archive):
        say(f"Job {job.id} needs {needed}, which is retired, so it was not sent")
    pack = without_finished(register.pack_for(name), archive, say)
    return _with_chart_figures(pack, register, archive, simulated, say)


def without_finished(pack: Pack, archive: Archive, say: Callable[[str], None]) -> Pack:
    """The pack without the jobs that the archive has a finished record of."""
    done = [job.id for job in pack.jobs if archive.has_finished(job.id)]
    if done:
        say("Finished, so not sent: " + ", ".join(done))
    return replace(pack, jobs=[job for job in pack.jobs if job.id not in done])


def _with_chart_figures(
    pack: Pack, register: Register, archive: Archive, simulated: bool, say: Callable[[str], None]
) -> Pack:
    """The charts' figures replace the lab file's own, which serve until a chart has enough jobs."""
    charts = ControlCharts(archive, register.chart_settings)
    figures, listed_jobs = cache(charts.figures), {job.id: job for job in register.lab_file.job}

    def uncertainty_keys(nominal_l: float, method: str, place: str) -> Mapping[str, object]:
        return as_uncertainty_keys(figures(nominal_l).get(Process(method, place, simulated), {}))

    def with_figures(order: Order) -> Order:
        job, stated = listed_jobs[order.id], order.sheet["uncertainty"]
        assert isinstance(stated, dict)
        nominal_l = register.references.prover_of(job).nominal.value
        if keys := uncertainty_keys(nominal_l, job.method, job.place):
            listed = ", ".join(f"{key} {value}" for key, value in keys.items())
            say(f"From the charts, for job {job.id}: {listed}")
        return replace(order, sheet=order.sheet | {"uncertainty": {**stated, **keys}})

    for_unlisted_jobs: list[ChartedUncertainty] = [
        {"nominal_l": nominal_l, "uncertainty": keys}
        for method, table in job_tables().items()
        if table.STARTS_ON_THE_SPOT
        for nominal_l in charts.sizes()
        if (keys := uncertainty_keys(nominal_l, method, "field"))
    ]
    return replace(pack, jobs=list(map(with_figures, pack.jobs)), charted=for_unlisted_jobs)
