"""The units that go with a unit of volume, so that a report keeps to one system."""

from dataclasses import dataclass

from provercal_core import units

_GRAM = units.MASS.named("g")


@dataclass(frozen=True)
class System:
    temperature: units.Unit
    interval: units.Unit  # a difference of temperatures
    gauge_pressure: units.Unit
    air_pressure: units.Unit
    air_pressure_places: int
    length: units.Unit
    mass: units.Unit = _GRAM  # weights are certified in metric units, in the US too


_METRIC = System(
    temperature=units.CELSIUS,
    interval=units.INTERVAL.named("degC"),
    gauge_pressure=units.GAUGE_PRESSURE.named("kPa"),
    air_pressure=units.AIR_PRESSURE.named("hPa"),
    air_pressure_places=1,
    length=units.MILLIMETRE,
)
_CUSTOMARY = System(
    temperature=units.FAHRENHEIT,
    interval=units.INTERVAL.named("degF"),
    gauge_pressure=units.PSIG,
    air_pressure=units.AIR_PRESSURE.named("inHg"),
    air_pressure_places=2,
    length=units.INCH,
)


def is_metric(volume_unit: units.Unit) -> bool:
    """The imperial gallon is neither this nor customary, and goes with °C."""
    return volume_unit.name in ("L", "mL", "m3", "cm3")


def system_of(volume_unit: units.Unit) -> System:
    return _CUSTOMARY if units.is_customary(volume_unit) else _METRIC
