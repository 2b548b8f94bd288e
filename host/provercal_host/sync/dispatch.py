"""Decides what goes down to one controller, once its records have come up."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Prover
from provercal_host.archive import Archive
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_wire.packs import ChartedUncertainty, Order, Pack


def pack_to_send(
    register: Register, archive: Archive, say: Callable[[str], None], name: str, simulated: bool
) -> Pack:
    sensors = [each for each in register.equipment if each.kind in ("probe", "transducer")]
    unplaced = [each.id for each in sensors if not each.controller]
    if unplaced and len(archive.controllers()) > 1:
        raise Refusal(
            f"no jobs were sent to {name}. A sensor's calibration holds on one controller only, "
            f"and this lab has several ({', '.join(archive.controllers())}): in the lab file, "
            f'give a controller = "NAME" to {", ".join(unplaced)}'
        )
    pack = without_finished(register.pack_for(name), archive, say)
    return _with_figures(pack, ControlCharts(archive, register.assurance), simulated, say)


def without_finished(pack: Pack, archive: Archive, say: Callable[[str], None]) -> Pack:
    done = [job.id for job in pack.jobs if archive.has_finished(job.id)]
    if done:
        say("Finished, so not sent: " + ", ".join(done))
    return replace(pack, jobs=[job for job in pack.jobs if job.id not in done])


def _with_figures(
    pack: Pack, charts: ControlCharts, simulated: bool, say: Callable[[str], None]
) -> Pack:
    """The charts' figures replace the lab file's own, which serve until a chart has enough jobs."""
    figures = cache(charts.figures)

    def settings(nominal: float, method: str, place: str) -> dict[str, Any]:
        return as_uncertainty_keys(figures(nominal).get(Process(method, place, simulated), {}))

    def charted(job: Order) -> Order:
        sheet: dict[str, Any] = job.sheet
        nominal = Prover(root(sheet).table("prover")).nominal
        keys = settings(nominal, sheet["method"], sheet["job"].get("place", ""))
        if keys:
            listed = ", ".join(f"{key} {value}" for key, value in keys.items())
            say(f"From the charts, for job {job.id}: {listed}")
        return replace(job, sheet=sheet | {"uncertainty": sheet["uncertainty"] | keys})

    on_the_spot: list[ChartedUncertainty] = [
        {"nominal_l": nominal, "uncertainty": keys}
        for nominal in charts.sizes()
        if (keys := settings(nominal, "transfer", "field"))
    ]
    return replace(pack, jobs=list(map(charted, pack.jobs)), charted=on_the_spot)
