"""Water that is weighed in a tank before it fills the prover: SP 250-72 4.1.3."""

from functools import partial

from provercal_core.legacy.methods.weighed_fills import LONGEST_FILLING_S
from provercal_core.parsing import dates
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import (
    air,
    closing,
    full_prover,
    glassware,
    gravimetry,
    neck_reading,
    neck_scale,
    points,
    preparing,
    runs,
    water,
)
from provercal_firmware.procedures.parts.masses import LIFT_OFF, Weigher
from provercal_firmware.steps import Confirm, Event, Procedure, Restart, Where


def weighed_fills(job: Job) -> Procedure[None]:
    weigher = yield from gravimetry.begin(job, gravimetry.ideal_tank_run(job))
    yield from preparing.choose_bottom_zero(job)
    wet_down = partial(water.ready_again, where=Where("Wet-down"))
    job.water_is_stale = False
    yield from wet_down(job)
    yield from runs.until_accepted(
        job, partial(_run, weigher), recover=water.ready_again, wet_down=wet_down
    )
    yield from neck_scale.verify_neck(job)
    yield from closing.finish(job)


def _run(weigher: Weigher, job: Job, where: Where) -> Procedure[Entries]:
    entries = yield from water.start_filling(job, where)
    entries["air"] = yield from air.observe_air(job, where)
    entries["weighings"] = []
    for number in range(1, job.plan["weighings"] + 1):
        entries["weighings"].append((yield from _fill(weigher, job, where, number)))
    at_prover, slack = where.then("Prover"), 0.005 * job.prover.nominal
    yield from neck_reading.level(at_prover)
    ask = neck_reading.asking(at_prover, "Look for leaks, too.")
    entries |= yield from glassware.read_after_filling(job.prover, ask, 0.0, slack)
    entries |= yield from full_prover.water_state(job, at_prover)
    entries |= yield from _filling_time(job, at_prover, entries["air"])
    return entries | (yield from points.visit(job, where))


def _fill(weigher: Weigher, job: Job, where: Where, number: int) -> Procedure[Entries]:
    count, unit = job.plan["weighings"], weigher.unit
    at, share = where.then(f"Fill {number} of {count}"), 1.03 * gravimetry.water_kg(job) / count
    text = f"Close the tank's valve. Fill it with about {int(unit.from_base(share))} {unit.symbol}."
    yield Confirm("fill-tank", at, "Fill the tank", text, ok="It is full", event=Event.WATER)
    usual = share / 2, weigher.scale["capacity_kg"]
    full, kg = yield from weigher.weigh(at, "Weigh the full tank", "Hose clear.", usual)
    how = "Stop with the prover near its zero." if number == count else "All of it. Lose none."
    text = f"{how} Then close its valve."
    yield Confirm("pour-tank", at, "Run the tank into the prover", text, event=Event.WATER)
    text = f"Hose clear. {LIFT_OFF}"
    empty, _ = yield from weigher.weigh(at, "Weigh the emptied tank", text, (0.0, 0.9 * kg))
    return {"full": full, "empty": empty}


def _filling_time(job: Job, where: Where, first_air: Entries) -> Procedure[Entries]:
    times = [each.get("time") for each in (first_air, (yield from air.observe_air(job, where)))]
    if not (times[0] and times[1]):
        text = "There is no clock to tell. If it took longer, restart the run from the menu."
        yield Confirm("untimed-filling", where, "Check it took under 3 h", text, ok="It was")
        return {}
    seconds = max(dates.seconds(times[1]) - dates.seconds(times[0]), 0.0)
    if seconds > LONGEST_FILLING_S:
        text = "Too much may have evaporated, so this run must be made again."
        yield Confirm("slow-filling", where, "It took over three hours", text, ok="Restart")
        raise Restart
    return {"duration": f"{seconds / 60:.1f} min"}
