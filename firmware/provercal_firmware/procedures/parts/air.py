"""Observes the air, and compares it with a procedure's limits."""

from provercal_core import units
from provercal_core.results.air_limits import AirLimits, AirRange
from provercal_core.schema.job import Air
from provercal_core.schema.quantities import (
    AIR_PRESSURE,
    AIR_TEMPERATURE,
    HUMIDITY,
    Quantity,
    QuantityKind,
)
from provercal_core.schema.table import read_alone
from provercal_core.units import CELSIUS, PERCENT, Unit
from provercal_firmware.procedures.job import Job
from provercal_firmware.steps import Doubt, Enter, Procedure, ReadAir, Where

_HECTOPASCAL = units.AIR_PRESSURE.named("hPa")


def observe_within(job: Job, where: Where, limits: AirLimits) -> Procedure[Air]:
    """Observe the air. If it is outside the limits, the crew waits for better air or goes on.

    If the crew goes on, the core reports the deviation.
    """
    job.air_limits = limits
    while True:
        air = yield from observe(job, where)
        assert air.temperature and air.humidity
        # Reading them refuses a value that no sheet can hold, before any water has moved.
        celsius = read_alone(AIR_TEMPERATURE, air.temperature.text, "temperature").value
        percent = PERCENT.from_base(read_alone(HUMIDITY, air.humidity.text, "humidity").value)
        outside = []
        if not limits.temperature.holds(celsius):
            allowed = _range_text(limits.temperature, job.temperature_unit)
            outside.append(f"Temperature is outside {allowed}.")
        if not limits.humidity.holds(percent):
            outside.append(f"Humidity is outside {limits.humidity.range_text()}.")
        options = {"again": "Wait, and measure again", "on": "Go on, as a deviation"}
        doubt = Doubt("air-limits", where, "The air is unfit", "\n".join(outside), options=options)
        if not job.must_ask(doubt.name, bool(outside)) or (yield from doubt) == "on":
            return air


def observe(job: Job, where: Where) -> Procedure[Air]:
    """Read the air sensors. The crew types each value that they do not give."""
    sensed = yield from ReadAir(
        "air",
        where,
        "Record the air",
        unit=job.temperature_unit,
        automatic=bool(job.batch),
        limits=job.air_limits,
    )
    air = Air(time=sensed["time"])

    def typed(
        name: str, kind: QuantityKind, unit: Unit, usual: tuple[float, float]
    ) -> Procedure[Quantity]:
        air.typed = True
        digits = yield from Enter(
            "air-" + name,
            where,
            f"Type the air {name}",
            entry_name=f"air {name}",
            unit=unit.symbol,
            possible=(unit.from_base(kind.low), unit.from_base(kind.high)),
            usual=(unit.from_base(usual[0]), unit.from_base(usual[1])),
        )
        return Quantity.of(digits, unit)

    air.temperature = _sensed(sensed.get("celsius"), CELSIUS) or (
        yield from typed("temperature", AIR_TEMPERATURE, job.temperature_unit, (5.0, 40.0))
    )
    air.humidity = _sensed(sensed.get("percent"), PERCENT) or (
        yield from typed("humidity", HUMIDITY, PERCENT, (0.1, 0.95))
    )
    air.pressure = _sensed(sensed.get("hpa"), _HECTOPASCAL) or (
        yield from typed("pressure", AIR_PRESSURE, _HECTOPASCAL, (78e3, 106e3))
    )
    return air


def _sensed(number: float | None, unit: Unit) -> Quantity | None:
    return None if number is None else Quantity.of(str(number), unit)


def _range_text(limit: AirRange, unit: Unit) -> str:
    return f"{unit.from_base(limit.low):.3g} to {unit.from_base(limit.high):.3g} {unit.symbol}"
