"""Asks for an LPG prover's pressures, and for the scale that may be moved."""

from provercal_core import units
from provercal_core.methods.lpg import SAME_PRESSURE_KPA, TEST_PRESSURE, PressureTest
from provercal_core.rounding import trimmed
from provercal_core.schema.quantities import Quantity
from provercal_firmware.procedures.on_the_spot import NEW_JOB
from provercal_firmware.steps import Choose, Enter, Procedure, UnfitAnswer
from provercal_wire import planning
from provercal_wire.packs import Transducer
from provercal_wire.plans import LpgPlan, TransferPlan

_SCALES = {"upper": "The upper scale", "lower": "The lower scale", "none": "Neither"}
# In kPa. A wrong working pressure would move the alarm, so an unusual one must be confirmed.
_USUAL_WORKING, _USUAL_REFERENCE = (1000.0, 2500.0), (650.0, 750.0)


def plan_pressures(
    runs: TransferPlan, transducer: Transducer | None
) -> Procedure[tuple[LpgPlan, PressureTest]]:
    """Return the job's plan, and the start of its sheet's `[lpg]` table."""
    options = {unit.name: unit.symbol for unit in units.GAUGE_PRESSURE.units}
    name = yield from Choose("new-gauge", NEW_JOB, "The unit of its gauge", options=options)
    unit = units.GAUGE_PRESSURE.named(name)
    text = "As on its plate. The alarm sounds there."
    working = yield from _pressure("Its working pressure", text, unit, _USUAL_WORKING)
    if transducer and transducer.full_kpa < working.value:
        text = f"It reads to {trimmed(transducer.full_kpa, unit, 4)}, and could give no alarm."
        raise UnfitAnswer("Beyond the transducer", text)
    text = "At which its volume is stated."
    reference = yield from _pressure("Its reference pressure", text, unit, _USUAL_REFERENCE)
    if reference.value > working.value:
        raise UnfitAnswer("That is too high", "It is above the working pressure.")
    adjust = yield from Choose("new-adjust", NEW_JOB, "Which scale may move?", options=_SCALES)
    test = PressureTest(reference_pressure=reference, working_pressure=working)
    if adjust == "lower":
        test.lower_neck_diameter = yield from _lower_neck(unit)
    plan: LpgPlan = {
        **runs,
        "working_kpa": working.value,
        "reference_kpa": reference.value,
        "steps_kpa": planning.pressure_steps(reference.value, working.value, SAME_PRESSURE_KPA),
        "pressure_unit": unit.name,
        "adjust": adjust,
    }
    return plan, test


def _pressure(
    title: str, text: str, unit: units.Unit, usual_kpa: tuple[float, float]
) -> Procedure[Quantity]:
    digits = yield from Enter(
        "new-pressure",
        NEW_JOB,
        title,
        text,
        unit=unit.symbol,
        possible=(unit.from_base(TEST_PRESSURE.low), unit.from_base(TEST_PRESSURE.high)),
        usual=(unit.from_base(usual_kpa[0]), unit.from_base(usual_kpa[1])),
    )
    return Quantity.of(digits, unit)


def _lower_neck(gauge_unit: units.Unit) -> Procedure[Quantity]:
    unit = units.INCH if gauge_unit is units.PSIG else units.MILLIMETRE
    digits = yield from Enter(
        "new-lower-neck",
        NEW_JOB,
        "Its lower neck's diameter",
        "Inside.",
        unit=unit.symbol,
        possible=(unit.from_base(10.0), unit.from_base(1000.0)),
        usual=(unit.from_base(40.0), unit.from_base(250.0)),
    )
    return Quantity.of(digits, unit)
