"""Fills and empties vessels: the wet-down, drops and timed drains (SOP 19 2.4.3.1 to 2.4.3.5)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypedDict

from provercal_core import units
from provercal_core.methods.transfer import Drop
from provercal_core.results.deviations import mistimed
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.vessels import BOTTOM_ZERO, POUR, Prover, Standard, Vessel
from provercal_firmware.procedures.job import Job, JobWithStandards
from provercal_firmware.procedures.parts import neck_reading, temperatures
from provercal_firmware.steps import (
    Choose,
    Confirm,
    Doubt,
    Drain,
    Procedure,
    Restart,
    RigEvent,
    Where,
)

_WET_DOWN = Where("Wet-down", restart="the wet-down")


class EmptyingFields(TypedDict, total=False):
    """The times of one emptying. The core's `Emptying` table explains each."""

    drain_time: Quantity | None
    pour_time: Quantity | None
    total_drain_time: Quantity | None
    closed_at_signal: bool


class RunStartFields(EmptyingFields, total=False):
    """How the prover was made ready to be filled."""

    into_dry: bool
    refilled_to_zero: bool


def wet_down(job: JobWithStandards) -> Procedure[None]:
    """Fill the prover once from the standards, so that all is as wet as a run will leave it."""

    def attempt() -> Procedure[None]:
        job.water_is_stale = False
        if job.follows:
            yield from _wet_down_with_fewer_keys(job)
            return
        title, text = how_to_close(job.prover).rstrip("."), "Then lead the hose into it."
        yield Confirm("close-prover", _WET_DOWN, title, text)
        for standard, at in _each_drop(job, _WET_DOWN):
            text = _how_to_fill(standard)
            yield Confirm("fill", at, f"Fill {standard.id}", text, ok="It is full")
            yield _delivery_step(standard, at)
        yield from neck_reading.level_the_prover(_WET_DOWN)
        text = "Look at the valves, the fittings and the gauge glass."
        yield Confirm("leaks", _WET_DOWN, "Check for leaks", text, ok="None")

    yield from job.restartable(attempt, _empty_everything)


def _wet_down_with_fewer_keys(job: JobWithStandards) -> Procedure[None]:
    """Ask for the same work on fewer screens. No time of a wet-down is on the sheet."""
    first = f"{how_to_close(job.prover)} Lead the hose into it. "
    for standard, at in _each_drop(job, _WET_DOWN):
        text, first = first + _how_to_fill(standard), ""
        yield Confirm("fill", at, f"Fill {standard.id}", text, ok="It is full")
        yield replace(_delivery_step(standard, at), needs_no_closing_key=True)
    text = "Plumb at two places, 90° apart. Look at the seams, any valves and the gauge glass."
    yield Confirm("leaks", _WET_DOWN, "Level it; look for leaks", text, ok="No leak")


def wet_down_again(job: JobWithStandards) -> Procedure[None]:
    """Repeat the wet-down after a long pause, in which the standards and the hose have dried."""
    yield from _empty_everything()
    yield from wet_down(job)


def rewet(where: Where) -> Procedure[None]:
    """Have the prover filled to its neck. From half full, it would not drain to the same film."""
    title = "Fill the prover to its neck"
    text = "Close every valve. Any clean water will do: the walls must be wet to the top."
    yield Confirm("rewet", where.no_restart, title, text, ok="It is full", event=RigEvent.WATER)


def wet_for_next_run(job: Job, where: Where) -> Procedure[None]:
    """Have the prover filled to its neck, unless the next run starts with it dry."""
    if not _next_run_is_dry(job):
        yield from rewet(where)


def how_to_close(vessel: Vessel) -> str:
    """Return the sentence that tells the crew to make a vessel ready to hold water."""
    if vessel.emptied_by == POUR:
        return f"Stand {_short_name(vessel)} upright."
    return f"Close {_short_name(vessel)}'s valve."


def prepare_for_filling(job: Job, where: Where) -> Procedure[RunStartFields]:
    """Have the prover drained for a run, or dried if the run is for the contained volume."""
    if _next_run_is_dry(job):
        text = f"Inside, neck and glass, for the contained volume. {how_to_close(job.prover)}"
        yield Confirm("dry", where, "Dry the prover", text, event=RigEvent.WATER)
        return {"into_dry": True}
    if not job.refills_to_zero:
        times = yield from empty_vessel(job, job.prover, where, is_routine=bool(job.follows))
        if job.prover.emptied_by != BOTTOM_ZERO or (yield from _is_at_zero(where.then("Empty"))):
            return RunStartFields(**times, into_dry=False, refilled_to_zero=False)
    return (yield from _refill_to_zero(job, where.then("Empty")))


def empty_vessel(
    job: Job, vessel: Vessel, where: Where, into: str = "", is_routine: bool = False
) -> Procedure[EmptyingFields]:
    """Have a vessel drained or poured out, and time that. `into` names what catches the water.

    A routine pour ends at the signal, since both hands hold the measure.
    """
    name, where = _short_name(vessel), where.then("Empty")
    aim = f"Probes out. Into {into}; lose none." if into else "Probes out."
    text = f"{aim} Open its valve fully."
    step = Drain("empty", where, f"Drain {name}", text, seconds=vessel.drain_time_s)
    if vessel.emptied_by == POUR:
        step = _as_pour(replace(step, title=f"Pour {name} out", text=aim))
        step = replace(step, needs_no_closing_key=is_routine)
    elif vessel.emptied_by == BOTTOM_ZERO:
        step = replace(
            step,
            text=f"{aim} Open its valve; close it at the top of the lower glass.",
            flow_end="as you close it",
            waiting="Bleed slowly, not to zero",
            closing="Bleed to zero, and close",
            keyed_start=job.TIMES_WHOLE_DRAIN,
        )
    return (yield from _timed_drain(job, vessel, step))


def make_drops(job: JobWithStandards, where: Where) -> Procedure[Sequence[Drop]]:
    """Fill the prover with the planned drops, and return what was observed of each."""
    drops = []
    for standard, at in _each_drop(job, where):
        drops.append((yield from _make_drop(job, standard, at)))
    return drops


def _make_drop(job: Job, standard: Standard, where: Where) -> Procedure[Drop]:
    text = _how_to_fill(standard)
    if probe := temperatures.probe_for(job, "standard"):
        text += f" Hold {probe.id} at the middle of {standard.id}."
    yield Confirm("fill", where, f"Fill {standard.id}", text, ok="It is full")
    water = yield from temperatures.in_standard(job, standard, where)
    reading = None
    if standard.division:
        question = neck_reading.standard_question(standard, where)
        reading = yield from neck_reading.read_near_zero(standard, question)
    times = yield from _timed_drain(job, standard, _delivery_step(standard, where))
    return Drop(standard=standard.id, **water, reading=reading, **times)


def _each_drop(job: JobWithStandards, where: Where) -> list[tuple[Standard, Where]]:
    count = len(job.drops)
    return [(each, where.then(f"Drop {n} of {count}")) for n, each in enumerate(job.drops, 1)]


def _empty_everything() -> Procedure[None]:
    text = "Shut the tap. Probes out. Open every valve until they are empty, for a new wet-down."
    title = "Empty both vessels"
    yield Confirm("empty-all", _WET_DOWN.no_restart, title, text, event=RigEvent.WATER)


def _next_run_is_dry(job: Job) -> bool:
    return job.plan.get("contained", False) and not job.runs


def _is_at_zero(where: Where) -> Procedure[bool]:
    options = {"yes": "Yes, it is at zero", "refill": "No, it went below: refill"}
    question = Choose("at-bottom-zero", where, "Is it at the bottom zero?", options=options)
    return (yield from question) == "yes"


def _refill_to_zero(job: Job, where: Where) -> Procedure[RunStartFields]:
    """Set the bottom zero from below (SOP 19 2.4.3.2, SOP 21 2.4.4.1). This widens U."""
    text, seconds = "Probes out. Open its valve fully.", job.prover.drain_time_s
    drain = Drain("empty", where, "Drain the prover fully", text, seconds=seconds)
    times = yield from _timed_drain(job, job.prover, drain)
    text = "Through a wet funnel, until the lower glass is at its zero."
    yield Confirm("refill", where, "Refill to the bottom zero", text, event=RigEvent.WATER)
    return RunStartFields(**times, into_dry=False, refilled_to_zero=True)


def _short_name(vessel: Vessel) -> str:
    return "the prover" if isinstance(vessel, Prover) else vessel.id


def _how_to_fill(standard: Standard) -> str:
    full = "to near its zero" if standard.division else "to the brim"
    return f"{how_to_close(standard)} Level it, and fill it {full}."


def _delivery_step(standard: Standard, where: Where) -> Drain:
    """Return the step that empties a standard into the prover."""
    title, text = f"Open the valve of {standard.id}", "Drop it into the prover."
    if standard.emptied_by == POUR:
        title, text = f"Pour {standard.id} into the prover", ""
    if standard.division is None:
        title, text = f"Plate on, then drop {standard.id}", "Probes out, and top up first."
    step = Drain("deliver", where, title, text, seconds=standard.drain_time_s)
    if standard.emptied_by == POUR:
        return _as_pour(step)
    return replace(
        step,
        after_closing="Then take the hose away.",
        passes_flow_switch=True,
        may_end_at_signal=standard.division is None,
    )


def _as_pour(step: Drain) -> Drain:
    waiting = "Hold 10–15° off vertical"
    return replace(step, pour=True, keyed_start=True, waiting=waiting, closing="Turn it upright")


def _timed_drain(job: Job, vessel: Vessel, step: Drain) -> Procedure[EmptyingFields]:
    """Ask a drain step. If its timing was off, the crew may restart."""
    times, where = (yield from step), step.where
    if not times:
        job.note_deviation(
            f"In {where.in_sentence}, the drain of {vessel.name} was interrupted, and not timed."
        )
    if "wet_s" in times:
        options = {"restart": f"Yes: restart {where.restart}", "stuck": "No: the switch sticks"}
        text = f"The switch was wet {times['wet_s']:.0f} s into the clock."
        doubt = Doubt("still-wet", where, "Was it still flowing?", text, options=options)
        if (yield from doubt) == "restart":
            raise Restart
    if deviation := mistimed(vessel, times.get("drain_s"), times.get("pour_s")):
        options = {"restart": f"Restart {where.restart}", "on": "Go on, as a deviation"}
        text = f"It was {deviation['message']}."
        doubt = Doubt("mistimed", where, "The timing was off", text, options=options)
        if (yield from doubt) == "restart":
            raise Restart
    return EmptyingFields(
        drain_time=_seconds(times.get("drain_s")),
        pour_time=_seconds(times.get("pour_s")),
        total_drain_time=_seconds(times.get("total_s")),
        closed_at_signal=times.get("at_signal", False),
    )


def _seconds(value: float | None) -> Quantity | None:
    return None if value is None else Quantity.of(f"{value:.1f}", units.DURATION.named("s"))
