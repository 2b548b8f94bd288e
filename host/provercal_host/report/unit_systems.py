"""The units that go with a unit of volume, so that a report keeps to one system of units."""

from typing import NamedTuple

from provercal_core import units

_GRAM = units.MASS.named("g")


class UnitSystem(NamedTuple):
    """The unit in which a report shows each kind of quantity other than volume."""

    temperature: units.Unit
    interval: units.Unit  # a difference of temperatures
    gauge_pressure: units.Unit
    air_pressure: units.Unit
    air_pressure_places: int
    length: units.Unit
    mass: units.Unit = _GRAM  # weights are certified in metric units, in the US too


_METRIC = UnitSystem(
    temperature=units.CELSIUS,
    interval=units.INTERVAL.named("degC"),
    gauge_pressure=units.GAUGE_PRESSURE.named("kPa"),
    air_pressure=units.AIR_PRESSURE.named("hPa"),
    air_pressure_places=1,
    length=units.MILLIMETRE,
)
_CUSTOMARY = UnitSystem(
    temperature=units.FAHRENHEIT,
    interval=units.INTERVAL.named("degF"),
    gauge_pressure=units.PSIG,
    air_pressure=units.AIR_PRESSURE.named("inHg"),
    air_pressure_places=2,
    length=units.INCH,
)


def is_metric(volume_unit: units.Unit) -> bool:
    """Tell whether a unit is metric. The imperial gallon is not, though it goes with °C."""
    return volume_unit.name in ("L", "mL", "m3", "cm3")


def unit_system_of(volume_unit: units.Unit) -> UnitSystem:
    return _CUSTOMARY if units.is_customary(volume_unit) else _METRIC
