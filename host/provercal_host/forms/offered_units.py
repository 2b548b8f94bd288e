"""The units that a blank form prints beside a quantity, and offers in its drop-down list."""

from dataclasses import dataclass

from provercal_core import units
from provercal_core.schema import quantities
from provercal_core.schema.quantities import UnitKind


@dataclass(frozen=True)
class OfferedUnits:
    """The unit printed on a US form, the one on a metric form, and the other choices."""

    us: str
    metric: str
    others: tuple[str, ...] = ()

    def printed(self, metric: bool) -> str:
        return self.metric if metric else self.us

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.us, self.metric, *self.others)))


SMALL_VOLUME = OfferedUnits("in³", "mL", ("L", "gal", "imp gal", "%"))
SHARE_OF_VOLUME = OfferedUnits("%", "%", ("gal", "in³", "L", "mL", "imp gal", "bbl"))
SMALL_MASS = OfferedUnits("g", "g", ("mg", "kg", "lb"))
_VOLUME = OfferedUnits("gal", "L", ("mL", "in³", "imp gal", "bbl"))
_TEMPERATURE = OfferedUnits("°C", "°C", ("°F",))

_BY_KIND: dict[UnitKind, OfferedUnits] = {
    quantities.REFERENCE_TEMPERATURE: OfferedUnits("°F", "°C"),
    quantities.MASS_UNCERTAINTY: SMALL_MASS,
}
_BY_DIMENSION = {
    units.VOLUME: _VOLUME,
    units.VOLUME_OR_SHARE: _VOLUME,
    units.NECK_SCALE: SMALL_VOLUME,
    units.TEMPERATURE: _TEMPERATURE,
    units.INTERVAL: _TEMPERATURE,
    units.EXPANSION: OfferedUnits("/°F", "/°C", ("ppm/°F", "ppm/°C")),
    units.RATIO: OfferedUnits("%", "%", ("ppm",)),
    units.DURATION: OfferedUnits("s", "s", ("min",)),
    units.AIR_PRESSURE: OfferedUnits("mmHg", "hPa", ("Pa", "kPa", "inHg")),
    units.GAUGE_PRESSURE: OfferedUnits("psig", "kPa", ("bar",)),
    units.LENGTH: OfferedUnits("in", "mm"),
    units.MASS: OfferedUnits("kg", "kg", ("g", "lb")),
    units.DENSITY: OfferedUnits("kg/m³", "kg/m³", ("g/cm³",)),
}


def units_for(kind: UnitKind) -> OfferedUnits:
    """The usual units for a kind of field. A dimension that is not listed offers all its units."""
    if usual := _BY_KIND.get(kind) or _BY_DIMENSION.get(kind.dimension):
        return usual
    first, *others = (unit.symbol for unit in kind.dimension.units)
    return OfferedUnits(first, first, tuple(others))
