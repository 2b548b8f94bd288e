"""Moving water: a timed drain, a drop, the wet-down (SOP 19 2.4.3.1 to 2.4.3.5)."""

from dataclasses import replace

from provercal_core.legacy import vessels
from provercal_core.legacy.deviations import mistimed
from provercal_core.legacy.vessels import Prover, Standard, Vessel
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import neck_reading, temperatures
from provercal_firmware.steps import Choose, Confirm, Doubt, Drain, Event, Procedure, Restart, Where

_TIMES = {"drain_s": "drain_time", "pour_s": "pour_time", "total_s": "total_drain_time"}
_WET_DOWN = Where("Wet-down", restart="the wet-down")


def wet_down(job: Job) -> Procedure[None]:
    """Wets the standards, the hose and the prover as every run will leave them."""
    where = _WET_DOWN

    def attempt() -> Procedure[None]:
        job.water_is_stale = False
        title, text = shut(job.prover).rstrip("."), "Then lead the hose into it."
        yield Confirm("close-prover", where, title, text)
        for standard, at in _each_drop(job, where):
            yield Confirm("fill", at, f"Fill {standard.id}", _how_full(standard), ok="It is full")
            yield _delivery(standard, at)
        yield from neck_reading.level(where)
        text = "Look at the valves, the fittings and the gauge glass."
        yield Confirm("leaks", where, "Check for leaks", text, ok="None")

    yield from job.restartable(attempt, _empty_all)


def wet_down_again(job: Job) -> Procedure[None]:
    """After a long pause the standards and the hose have dried."""
    yield from _empty_all()
    yield from wet_down(job)


def _empty_all() -> Procedure[None]:
    text = "Shut the tap. Probes out. Open every valve until they are empty, for a new wet-down."
    yield Confirm("empty-all", _WET_DOWN.no_restart, "Empty both vessels", text, event=Event.WATER)


def rewet(where: Where) -> Procedure[None]:
    """A half-filled prover would not drain to the same film."""
    title = "Fill the prover to its neck"
    text = "Close every valve. Any clean water will do: the walls must be wet to the top."
    yield Confirm("rewet", where.no_restart, title, text, ok="It is full", event=Event.WATER)


def shut(vessel: Vessel) -> str:
    name = "the prover" if isinstance(vessel, Prover) else vessel.id
    if vessel.emptying == vessels.POUR:
        return f"Stand {name} upright."
    return f"Close {name}'s valve."


def _wants_dry_run(job: Job) -> bool:
    return bool(job.plan.get("contained")) and not job.runs


def start_filling(job: Job, where: Where) -> Procedure[Entries]:
    """Makes the prover ready for a run: dry for the contained volume, or else just drained."""
    if _wants_dry_run(job):
        text = f"Inside, neck and glass, for the contained volume. {shut(job.prover)}"
        yield Confirm("dry", where, "Dry the prover", text, event=Event.WATER)
        return {"into_dry": True}
    if job.prover.emptying != vessels.BOTTOM_ZERO:
        return (yield from empty_prover(job, where))
    if not job.refills_to_zero:
        entries = yield from empty_prover(job, where)
        options = {"yes": "Yes, it is at zero", "refill": "No, it went below: refill"}
        title = "Is it at the bottom zero?"
        if (yield Choose("at-bottom-zero", where.then("Empty"), title, options=options)) == "yes":
            return entries
    return (yield from _refill_to_zero(job, where.then("Empty")))


def _refill_to_zero(job: Job, where: Where) -> Procedure[Entries]:
    """The alternative of SOP 19 2.4.3.2 and SOP 21 2.4.4.1, which widens the uncertainty."""
    text, seconds = "Probes out. Open its valve fully.", job.prover.drain_time
    drain = Drain("empty", where, "Drain the prover fully", text, seconds=seconds)
    entries = yield from _timed(job, job.prover, drain)
    text = "Through a wet funnel, until the lower glass is at its zero."
    yield Confirm("refill", where, "Refill to the bottom zero", text, event=Event.WATER)
    return entries | {"refilled_to_zero": True}


def ready_again(job: Job, where: Where) -> Procedure[None]:
    if not _wants_dry_run(job):
        yield from rewet(where)


def empty_prover(job: Job, where: Where, into: str = "") -> Procedure[Entries]:
    return _empty(job, job.prover, where, into)


def empty_standard(job: Job, standard: Standard, where: Where) -> Procedure[Entries]:
    return _empty(job, standard, where, "")


def _empty(job: Job, vessel: Vessel, where: Where, into: str) -> Procedure[Entries]:
    name, where = "the prover" if vessel is job.prover else vessel.id, where.then("Empty")
    aim = f"Probes out. Into {into}; lose none." if into else "Probes out."
    text = f"{aim} Open its valve fully."
    step = Drain("empty", where, f"Drain {name}", text, seconds=vessel.drain_time)
    if vessel.emptying == vessels.POUR:
        step = _as_pour(replace(step, title=f"Pour {name} out", text=aim))
    elif vessel.emptying == vessels.BOTTOM_ZERO:
        step = replace(
            step,
            text=f"{aim} Open its valve; close it at the top of the lower glass.",
            flow_end="as you close it",
            waiting="Bleed slowly, not to zero",
            closing="Bleed to zero, and close",
            keyed_start=job.guard is not None,  # SOP 21 6.1.1 reports the total time
        )
    return (yield from _timed(job, vessel, step))


def fill_prover(job: Job, where: Where) -> Procedure[list[Entries]]:
    drops = []
    for standard, at in _each_drop(job, where):
        drops.append((yield from _drop(job, standard, at)))
    return drops


def _drop(job: Job, standard: Standard, where: Where) -> Procedure[Entries]:
    probe = temperatures.probe_for(job, "standard")
    text = _how_full(standard) + (
        f" Hold {probe.id} at the middle of {standard.id}." if probe else ""
    )
    yield Confirm("fill", where, f"Fill {standard.id}", text, ok="It is full")
    drop = {"standard": standard.id} | (
        yield from temperatures.standard_temperature(job, standard.id, where)
    )
    if standard.division is not None:
        drop["reading"] = yield from neck_reading.read_standard(standard, where)
    return drop | (yield from _timed(job, standard, _delivery(standard, where)))


def _each_drop(job: Job, where: Where) -> list[tuple[Standard, Where]]:
    count = len(job.drops)
    return [(each, where.then(f"Drop {n} of {count}")) for n, each in enumerate(job.drops, 1)]


def _how_full(standard: Standard) -> str:
    full = "to near its zero" if standard.division else "to the brim"
    return f"{shut(standard)} Level it, and fill it {full}."


def _delivery(standard: Standard, where: Where) -> Drain:
    title, text = f"Open the valve of {standard.id}", "Drop it into the prover."
    if standard.emptying == vessels.POUR:
        title, text = f"Pour {standard.id} into the prover", ""
    if standard.division is None:
        title, text = f"Plate on, then drop {standard.id}", "Probes out, and top up first."
    step = Drain("deliver", where, title, text, seconds=standard.drain_time)
    if standard.emptying == vessels.POUR:
        return _as_pour(step)
    after = "Then take the hose away."
    return replace(step, after=after, past_the_switch=True, two_presses=standard.division is None)


def _as_pour(step: Drain) -> Drain:
    waiting = "Hold 10–15° off vertical"
    return replace(step, pour=True, keyed_start=True, waiting=waiting, closing="Turn it upright")


def _timed(job: Job, vessel: Vessel, step: Drain) -> Procedure[Entries]:
    times = yield step
    if not times:
        place = step.where.plain
        job.note_deviation(
            f"In {place}, the drain of {vessel.name} was interrupted, and not timed."
        )
    restart = step.where.restart
    if "wet_s" in times:
        options = {"restart": f"Yes: restart {restart}", "stuck": "No: the switch sticks"}
        text = f"The switch was wet {times['wet_s']:.0f} s into the clock."
        question = Doubt("still-wet", step.where, "Was it still flowing?", text, options=options)
        if (yield question) == "restart":
            raise Restart
    if trouble := mistimed(vessel, times.get("drain_s"), times.get("pour_s")):
        options = {"restart": f"Restart {restart}", "on": "Go on, as a deviation"}
        question = Doubt(
            "mistimed", step.where, "The timing was off", f"It was {trouble}.", options=options
        )
        if (yield question) == "restart":
            raise Restart
    entries: Entries = {
        key: f"{times[name]:.1f} s" for name, key in _TIMES.items() if name in times
    }
    return entries | ({"closed_at_signal": True} if times.get("at_signal") else {})
