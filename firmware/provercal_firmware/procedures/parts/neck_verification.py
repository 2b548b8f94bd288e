"""Verifies the neck scale with a flask (SOP 21 2.4.3) or with spheres, in any job that plans it."""

from provercal_core.results.neck import NeckIntervals
from provercal_core.rounding import significant, trimmed
from provercal_core.schema import quantities
from provercal_core.schema.neck import NeckAddition, NeckCalibration
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Standard
from provercal_firmware.procedures.job import Job, division_of, neck_rounding
from provercal_firmware.procedures.parts import moving_water, neck_reading
from provercal_firmware.steps import Abandon, Confirm, Doubt, Procedure, Restart, RigEvent, Where
from provercal_wire.plans import NeckPlan

_WHERE = Where("Neck scale", restart="the neck check")


def verify(job: Job, fill_first: bool = False) -> Procedure[None]:
    """Verify the neck, if the plan asks for that. The prover is full to its neck afterwards.

    It must be that full at the start too, unless `fill_first` is set.
    """
    if plan := job.plan.get("neck"):
        if fill_first:
            yield from moving_water.rewet(_WHERE)
        job.sheet.neck = yield from job.restartable(lambda: _make_additions(job, plan))


def _make_additions(job: Job, plan: NeckPlan) -> Procedure[NeckCalibration]:
    """Bleed down to the bottom of the scale, then read the neck after each known addition."""
    prover, division = job.prover, division_of(job.prover)
    count, litres = plan["additions"], plan["addition_l"]
    flask = job.standards[plan["standard"]] if "standard" in plan else None
    sphere = None if flask else read_alone(quantities.DIAMETER, plan["sphere"])
    lowest = -count * litres / 2
    figure = significant(prover.reading_unit.from_base(lowest)), prover.reading_unit.symbol
    text = "Probes and hose out; wet funnel in." if flask else "Probes and spheres out."
    yield Confirm(
        "neck-bleed", _WHERE, "Bleed down to about", text, figure=figure, event=RigEvent.WATER
    )
    question = neck_reading.prover_question(_WHERE, neck_reading.ROCK, "neck-start")
    start = reading = yield from neck_reading.read_prover(prover, question, lowest, litres / 2)
    additions, slack = [], max(litres / 20, division)
    for number in range(1, count + 1):
        where, before = _WHERE.then(f"{number} of {count}"), prover.litres(reading)
        yield _pour_flask(flask, where) if flask else _lower_sphere(plan["sphere"], where)
        question = neck_reading.prover_question(where, neck_reading.ROCK, "neck-reading")
        reading = yield from neck_reading.read_prover(
            prover, question, before + litres, slack, lowest=before + division
        )
        volume = flask.volume if flask else None
        additions.append(NeckAddition(volume=volume, sphere=sphere, reading=reading))
    if not flask:
        yield Confirm("spheres-out", _WHERE, "Take the spheres out", "Count them.")
    neck = NeckCalibration(
        start=start,
        additions=additions,
        graduated_volume=read_alone(quantities.NECK_SPAN, plan["graduated_volume"]),
        standard=flask.id if flask else "",
    )
    yield from _show_result(job, neck)
    return neck


def _pour_flask(flask: Standard, where: Where) -> Confirm:
    title = f"Add {trimmed(flask.volume.value, flask.unit, 3)}"
    text = f"Fill {flask.id} to its mark, and pour it all through the funnel."
    return Confirm("neck-add", where, title, text, event=RigEvent.WATER)


def _lower_sphere(diameter: str, where: Where) -> Confirm:
    text = f"One of {diameter}. Clean and dry, with no air on it."
    return Confirm("neck-add", where, "Lower a sphere in", text, event=RigEvent.WATER)


def _show_result(job: Job, neck: NeckCalibration) -> Procedure[None]:
    """If the scale fails, the crew repeats the check, goes on, or abandons the job."""
    intervals = NeckIntervals(neck, job.prover)
    factor = f"{intervals.nscv:.4f}"
    worst = neck_rounding(job.prover).text(max(map(abs, intervals.errors)))
    if not job.must_ask("neck-failed", not intervals.check()["passed"]):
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
    choice = yield from Doubt("neck-failed", _WHERE, "The neck scale fails", text, options=options)
    if choice == "again":
        raise Restart
    if choice == "replace":
        text = "This ends the job. Fit a new scale, and start the job again."
        yield Confirm("neck-replace", _WHERE.no_restart, "Replace the scale", text, ok="End it")
        raise Abandon("the neck scale failed, and is to be replaced")
