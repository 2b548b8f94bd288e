"""Records the air, and holds it against the procedure's limits."""

from provercal_core.legacy import fields
from provercal_core.legacy.deviations import AirLimit, Environment
from provercal_core.legacy.table import root
from provercal_core.units import PERCENT, Unit
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.steps import Doubt, Enter, Procedure, ReadAir, Where

# By the sensors' name for it: its key, field and unit on the sheet, and what is usually typed.
_PARTS = {
    "celsius": ("temperature", fields.AIR_TEMPERATURE, "degC", (5.0, 40.0)),
    "percent": ("humidity", fields.HUMIDITY, "%", (0.1, 0.95)),
    "hpa": ("pressure", fields.AIR_PRESSURE, "hPa", (78e3, 106e3)),
}


def air_within(job: Job, where: Where, limits: Environment) -> Procedure[Entries]:
    """The crew may wait for better air, or go on; the core then reports the deviation."""
    while True:
        air = yield from observe_air(job, where)
        celsius = root(air).quantity("temperature", fields.AIR_TEMPERATURE)
        percent = PERCENT.from_base(root(air).quantity("humidity", fields.HUMIDITY))
        outside = []
        if not limits.temperature.holds(celsius):
            outside.append(f"Temperature is outside {_range_in(job.degrees, limits.temperature)}.")
        if not limits.humidity.holds(percent):
            outside.append(f"Humidity is outside {limits.humidity.range_text()}.")
        options = {"again": "Wait, and measure again", "on": "Go on, as a deviation"}
        doubt = Doubt("air-limits", where, "The air is unfit", "\n".join(outside), options=options)
        if not job.must_ask(doubt.name, bool(outside)) or (yield doubt) == "on":
            return air


def observe_air(job: Job, where: Where) -> Procedure[Entries]:
    sensed = yield ReadAir("air", where, "Record the air", unit=job.degrees)
    air: Entries = {"time": sensed["time"]} if sensed["time"] else {}
    for name, (key, field, unit_name, usual) in _PARTS.items():
        value, unit = sensed.get(name), field.kind.named(unit_name)
        if value is None:
            unit = job.degrees if name == "celsius" else unit
            value = yield Enter(
                "air-" + key,
                where,
                f"Type the air {key}",
                entry=f"air {key}",
                unit=unit.symbol,
                possible=(unit.from_base(field.low), unit.from_base(field.high)),
                usual=(unit.from_base(usual[0]), unit.from_base(usual[1])),
            )
            air["typed"] = True
        air[key] = f"{value} {unit.name}"
    return air


def _range_in(unit: Unit, limit: AirLimit) -> str:
    return f"{unit.from_base(limit.low):.3g} to {unit.from_base(limit.high):.3g} {unit.symbol}"
