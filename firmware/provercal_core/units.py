"""Units, by dimension.

The core works in L, °C, /°C, kPa (gauge), Pa (absolute), kg, kg/m³, mm, s and plain ratios.
"""

CUBIC_INCH_L = 0.016387064  # exact: 25.4 mm cubed
GALLON_L = 3.785411784  # exact: 231 in³
POUND_KG = 0.45359237  # exact
PSI_KPA = POUND_KG * 9.80665 / 0.0254**2 / 1000
MM_HG_PA = 133.322387415  # conventional: 13595.1 kg/m³ under standard gravity


class Unit:
    """`name` is how a sheet stores the unit, and `symbol` how a page prints it."""

    _zero = 0.0

    def __init__(self, name: str, factor: float, zero: float = 0.0) -> None:
        self.name = name
        self._factor = factor
        if zero:  # each attribute costs a small heap
            self._zero = zero

    @property
    def symbol(self) -> str:
        return self.name.replace("deg", "°").replace("3", "³").replace("ohm", "Ω")

    def to_base(self, number: float) -> float:
        """From this unit to the core's."""
        return (number - self._zero) * self._factor

    def from_base(self, value: float) -> float:
        """From the core's unit to this one."""
        return value / self._factor + self._zero


class Dimension:
    """A kind of quantity, such as volume, and its units."""

    def __init__(self, name: str, *units: Unit) -> None:
        self.name = name
        self.units = units

    def named(self, name: str) -> Unit:
        for unit in self.units:
            if unit.name == name:
                return unit
        raise KeyError(name)

    def find(self, text: str) -> "Unit | None":
        """The unit that this text spells, however loosely."""
        try:
            return self.named(text)
        except KeyError:
            from provercal_core.parsing import unit_spellings

            return unit_spellings.find(text, self)


LITRE = Unit("L", 1)
MILLILITRE = Unit("mL", 1e-3)
GALLON = Unit("gal", GALLON_L)
IMPERIAL_GALLON = Unit("imp gal", 4.54609)  # exact
BARREL = Unit("bbl", 42 * GALLON_L)
CUBIC_INCH = Unit("in3", CUBIC_INCH_L)
CELSIUS = Unit("degC", 1)
FAHRENHEIT = Unit("degF", 1 / 1.8, zero=32.0)
PERCENT = Unit("%", 0.01)
MILLIMETRE = Unit("mm", 1)
INCH = Unit("in", 25.4)
PSIG = Unit("psig", PSI_KPA)

VOLUME = Dimension(
    "volume",
    LITRE,
    MILLILITRE,
    Unit("m3", 1000),
    Unit("cm3", 1e-3),
    GALLON,
    CUBIC_INCH,
    IMPERIAL_GALLON,
    BARREL,
)
TEMPERATURE = Dimension("temperature", CELSIUS, FAHRENHEIT)
INTERVAL = Dimension("temperature", Unit("degC", 1), Unit("degF", 1 / 1.8))
EXPANSION = Dimension(
    "expansion",
    Unit("/degC", 1),
    Unit("/degF", 1.8),
    Unit("ppm/degC", 1e-6),
    Unit("ppm/degF", 1.8e-6),
)
GAUGE_PRESSURE = Dimension("gauge pressure", PSIG, Unit("kPa", 1), Unit("bar", 100))
AIR_PRESSURE = Dimension(
    "absolute pressure",
    Unit("Pa", 1),
    Unit("hPa", 100),
    Unit("kPa", 1000),
    Unit("mmHg", MM_HG_PA),
    Unit("inHg", MM_HG_PA * 25.4),
)
MASS = Dimension(
    "mass",
    Unit("kg", 1),
    Unit("g", 1e-3),
    Unit("mg", 1e-6),
    Unit("lb", POUND_KG),
)
DENSITY = Dimension(
    "density",
    Unit("kg/m3", 1),
    Unit("g/cm3", 1000),
)
LENGTH = Dimension("length", MILLIMETRE, INCH)
RATIO = Dimension("ratio", PERCENT, Unit("ppm", 1e-6))
DURATION = Dimension(
    "time",
    Unit("s", 1),
    Unit("min", 60),
    Unit("h", 3600),
)
VOLUME_OR_SHARE = Dimension("volume", *(VOLUME.units + RATIO.units))
NECK_SCALE = Dimension("volume", *(VOLUME.units + (PERCENT,)))
CURRENT = Dimension("current", Unit("mA", 1))
RESISTANCE = Dimension("resistance", Unit("ohm", 1))

DIMENSIONS = (
    VOLUME, TEMPERATURE, INTERVAL, EXPANSION, GAUGE_PRESSURE, AIR_PRESSURE, MASS, DENSITY, LENGTH,
    RATIO, DURATION, CURRENT, RESISTANCE,
)  # fmt: skip


def dimension_of(text: str) -> "Dimension | None":
    """The first dimension that has this unit."""
    for dimension in DIMENSIONS:
        if dimension.find(text):
            return dimension
    return None


def is_customary(unit: Unit) -> bool:
    """Whether a prover marked in this unit is described in US customary units."""
    return unit in (GALLON, CUBIC_INCH, BARREL)
