"""Verifies the neck scale with a flask (SOP 21 2.4.3) or spheres. Any job with a neck can."""

from provercal_core.legacy.neck import Neck
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Standard
from provercal_core.rounding import significant, trimmed
from provercal_firmware.procedures.job import Entries, Job, on_scale
from provercal_firmware.procedures.parts import neck_reading, water
from provercal_firmware.steps import Abandon, Confirm, Doubt, Event, Procedure, Restart, Where

_WHERE = Where("Neck scale", restart="the neck check")


def verify_neck(job: Job, fill_first: bool = False) -> Procedure[None]:
    """Leaves the prover full to its neck, as it must be at the start unless `fill_first`."""
    if "neck" in job.plan:
        if fill_first:
            yield from water.rewet(_WHERE)
        job.sheet["neck"] = yield from job.restartable(lambda: _by_additions(job))


def _by_additions(job: Job) -> Procedure[Entries]:
    plan, prover = job.plan["neck"], job.prover
    assert prover.division is not None
    count, litres = plan["additions"], plan["addition_l"]
    flask, lowest = job.standards.get(plan.get("standard")), -count * litres / 2
    figure = significant(prover.reading_unit.from_base(lowest)), prover.reading_unit.symbol
    text = "Probes and hose out; wet funnel in." if flask else "Probes and spheres out."
    yield Confirm(
        "neck-bleed", _WHERE, "Bleed down to about", text, figure=figure, event=Event.WATER
    )
    ask = neck_reading.asking(_WHERE, neck_reading.ROCK, "neck-start")
    start = reading = yield from neck_reading.read_prover(prover, ask, lowest, litres / 2)
    additions, slack = [], max(litres / 20, prover.division)
    for number in range(1, count + 1):
        where, before = _WHERE.then(f"{number} of {count}"), neck_reading.litres(prover, reading)
        addition = yield from _pour(flask, where) if flask else _lower(plan["sphere"], where)
        ask = neck_reading.asking(where, neck_reading.ROCK, "neck-reading")
        reading = yield from neck_reading.read_prover(
            prover, ask, before + litres, slack, before + prover.division
        )
        additions.append(addition | {"reading": reading})
    entries = {"start": start, "additions": additions, "graduated_volume": plan["graduated_volume"]}
    if flask:
        entries["standard"] = flask.id
    else:
        yield Confirm("spheres-out", _WHERE, "Take the spheres out", "Count them.")
    yield from _judge(job, entries)
    return entries


def _pour(flask: Standard, where: Where) -> Procedure[Entries]:
    title = f"Add {trimmed(flask.volume, flask.unit, 3)}"
    text = f"Fill {flask.id} to its mark, and pour it all through the funnel."
    yield Confirm("neck-add", where, title, text, event=Event.WATER)
    return {"volume": flask.table.data["volume"]}


def _lower(sphere: str, where: Where) -> Procedure[Entries]:
    text = f"One of {sphere}. Clean and dry, with no air on it."
    yield Confirm("neck-add", where, "Lower a sphere in", text, event=Event.WATER)
    return {"sphere": sphere}


def _judge(job: Job, entries: Entries) -> Procedure[None]:
    neck = Neck(root(entries), job.parsed())
    factor = f"{neck.nscv:.4f}"
    worst = on_scale(job.prover).text(max(map(abs, neck.interval_errors)))
    if not job.must_ask("neck-failed", not neck.check()["passed"]):
        rows = (("Water ÷ scale's rise", factor), ("Worst interval", worst))
        yield Confirm("neck-result", _WHERE, "The neck scale is good", ok="Go on", rows=rows)
        return
    # SOP 21 2.4.3.6: the scale is replaced, or its user is given the factor.
    options = {
        "again": "Repeat the additions",
        "on": "Go on, as a failed check",
        "replace": "Stop, to replace the scale",
    }
    text = f"One interval is {worst} out. If kept, its readings must be × {factor}."
    choice = yield Doubt("neck-failed", _WHERE, "The neck scale fails", text, options=options)
    if choice == "again":
        raise Restart
    if choice == "replace":
        text = "This ends the job. Fit a new scale, and start the job again."
        yield Confirm("neck-replace", _WHERE.no_restart, "Replace the scale", text, ok="End it")
        raise Abandon("the neck scale failed, and is to be replaced")
