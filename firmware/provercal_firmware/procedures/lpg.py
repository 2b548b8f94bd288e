"""An LPG prover, as NIST SOP 21 orders it. The comments give its sections."""

from dataclasses import replace

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.deviations import SOP_21_AIR
from provercal_core.legacy.table import root
from provercal_core.rounding import trimmed
from provercal_core.uncertainty import series
from provercal_firmware.procedures import transfer
from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import (
    adjusting,
    air,
    closing,
    neck_scale,
    preparing,
    pressure_recovery,
    review,
    runs,
    temperatures,
    water,
)
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.procedures.parts.pressure_test import PressureTest
from provercal_firmware.procedures.parts.pressurising import guard_of, mark_open, open_top, vent
from provercal_firmware.steps import Choose, Confirm, Event, PressureGuard, Procedure, Vent, Where

_AIR_APART_K = 5.0  # from the water, beyond which its warming moves the result


def lpg(job: Job) -> Procedure[None]:
    unit = units.GAUGE_PRESSURE.named(job.plan["pressure_unit"])
    job.guard = PressureGuard(job.transducer, job.plan["working_kpa"], unit)
    training = "SOP 18 to 21 and GMP\xa03"
    yield from preparing.identify(job)
    yield from _zero_transducer(job)
    yield from preparing.prerequisites(job, training, transfer.ideal_run(job))  # 1.2, 1.3
    yield from _preliminaries(job)  # 2.4.1
    job.details["air"] = yield from air.air_within(job, PREPARE, SOP_21_AIR)  # 1.2.7
    yield from preparing.choose_bottom_zero(job)  # 2.4.4.1
    yield from preparing.cleanliness()  # 2.4.2
    yield from water.wet_down(job)  # 2.4.3.1
    yield from neck_scale.verify_neck(job)  # 2.4.3.2 to 2.4.3.7
    test = PressureTest(job)
    while True:
        yield from runs.until_accepted(  # 2.4.4; the last run's water is then pressurised
            job,
            transfer.run,
            recover=water.ready_again,
            wet_down=water.wet_down_again,
            offer=review.repeat_only,
        )
        if job.water_is_stale:
            yield adjusting.stale_water(Where("Close up"), "The pressure test needs a fresh run.")
            continue
        test.new_water(has_well=(yield from _close_up(job)))  # 2.4.4.4
        if (yield from pressure_recovery.repeat_until_passed(job, test)):  # 2.4.5, 2.4.6
            break
    yield from vent(job, closing.FINISHING)
    yield from closing.seal(job, "the upper scale")  # 2.4.7.1
    yield from closing.seal(job, "the lower scale")
    yield from closing.sign(job)
    yield from _drain_and_dry(job)  # 2.4.7.2 to 2.4.7.4, which may take overnight


def _zero_transducer(job: Job) -> Procedure[None]:
    text = "Purge the prover. Open the gas vent, and leave it open."
    yield Confirm("purged", PREPARE, "Check that it is purged", text, ok="It is")
    sensed = yield Vent(
        "zero", PREPARE, "Zero the transducer", "Leave the gas vent open.", zeroing=True
    )
    job.guard = replace(guard_of(job), zero_kpa=sensed.get("kpa", 0.0), is_open=True)
    if "kpa" in sensed and (fitted := job.transducer):
        standard = f"{trimmed(fitted.uncertainty_kpa, job.guard.unit, 2)}, k = 1"
        uncertainty = fitted.stated_uncertainty or standard
        details = {"certificate": fitted.certificate, "due": fitted.due}
        job.note_instrument(
            fitted.id, use="pressure, beside the gauge", uncertainty=uncertainty, **details
        )


def _preliminaries(job: Job) -> Procedure[None]:
    working = trimmed(guard_of(job).working_kpa, guard_of(job).unit, 6)
    text = f"Every hose and fitting must be rated above {working}."
    yield Confirm("rated", PREPARE, "Check the fittings", text, ok="They are")
    text = "It is the gravity drain, so it must have no check valve. Take out any that it has."
    yield Confirm("inlet", PREPARE, "Check the inlet line", text, ok="It has none")
    yield from preparing.set_up_standards()
    yield open_top(PREPARE)


def _close_up(job: Job) -> Procedure[bool]:
    """Return whether the water's temperature can be followed in a thermometer well."""
    where = Where("Close up")
    text = "Probes and hose out. Refit the relief valve and the plug, with tape or compound."
    yield Confirm("close-top", where, "Close the prover's top", text, event=Event.FITTING)
    mark_open(job, False)
    has_well = yield from _use_the_well(job, where)
    text = "Regulator to the vapour fitting. Close every water valve. Give no gas yet."
    yield Confirm("connect-gas", where, "Connect the gas", text, event=Event.FITTING)
    return has_well


def _use_the_well(job: Job, where: Where) -> Procedure[bool]:
    """Beyond SOP 21: the water warms or cools during the test, and its level with it."""
    options = {"yes": "Yes", "no": "No"}
    title, text = "Has it a thermometer well?", "A closed pocket in the prover's body."
    if (yield Choose("well", where, title, text, options=options)) == "yes":
        probe = temperatures.probe_for(job, "middle")
        text = f"Keep {probe.id if probe else 'a thermometer'} in the well from now on. "
        text += "Never put it through a pressure fitting."
        yield Confirm("probe-in-well", where, "Put it in the well", text, ok="It is in")
        return True
    run = root(job.runs[-1])
    celsius = series.mean(run.quantities("temperature", fields.WATER_TEMPERATURE, 20))
    apart = abs(run.table("air").quantity("temperature", fields.AIR_TEMPERATURE) - celsius)
    if apart > _AIR_APART_K:
        job.note_deviation(
            f"The air was {apart:.0f} °C from the water, whose drift during the pressure test "
            "was not measured."
        )
    return False


def _drain_and_dry(job: Job) -> Procedure[None]:
    where = Where("Signed › Drain and dry")
    text = "Open its valve. Take out the lower neck's plug. Leave it overnight if you can."
    yield Confirm("final-drain", where, "Drain it completely", text)
    mark_open(job, False)  # the gas that dries it may show
    text = "Blow gas gently through the open prover, and through the drain line."
    yield Confirm("blow-dry", where, "Blow it dry", text)
    yield from vent(job, where)
    options = {"no": "No", "yes": "Yes, or it may have"}
    if (yield Choose("pump", where, "Did water reach the pump?", options=options)) == "yes":
        text = (
            "Move the controller away first. Pump several gallons through, so that nothing freezes."
        )
        yield Confirm("alcohol", where, "Flush it with alcohol", text)
    yield Confirm("disconnect", where, "Disconnect the gas", "Refit the plug of the lower neck.")
