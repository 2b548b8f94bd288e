"""Units, and the ways in which people write them.

The core works in L, °C, /°C, kPa (gauge), Pa (absolute), kg, kg/m³, mm, s and plain ratios.
"""

CUBIC_INCH_L = 0.016387064  # exact: 25.4 mm cubed
GALLON_L = 3.785411784  # exact: 231 in³
POUND_KG = 0.45359237  # exact
PSI_KPA = POUND_KG * 9.80665 / 0.0254**2 / 1000
MM_HG_PA = 133.322387415  # conventional: 13595.1 kg/m³ under standard gravity

# Applied in order, to lower-case text without spaces or full stops.
_REWRITES = (
    ("º", "°"), ("˚", "°"), ("℃", "°c"), ("℉", "°f"), ("degrees", "°"), ("degree", "°"),
    ("deg", "°"), ("celsius", "c"), ("fahrenheit", "f"), ("°", ""), ("³", "3"), ("^", ""),
    ("**", ""), ("¹", "1"), ("−", "-"), ("percent", "%"), ("imperial", "imp"), ("per", "/"),
    ("1/", "/"), ("liter", "litre"), ("meter", "metre"), ("inches", "in"), ("inch", "in"),
    ("cubic", "cu"), ("ℓ", "l"), ("gallon", "gal"), ("gals", "gal"),
)  # fmt: skip


def spelling(text: str) -> str:
    """Fold the ways of writing one unit into one."""
    folded = "".join(c for c in text.lower() if c != "." and not is_space(c))
    for written, meant in _REWRITES:
        folded = folded.replace(written, meant)
    return folded


def is_space(character: str) -> bool:
    return character in " \t\r\n\xa0\u202f\u205f\u3000\ufeff" or "\u2000" <= character <= "\u200b"


class Unit:
    """`name` is how a sheet stores the unit, and `symbol` how a page prints it."""

    def __init__(
        self, name: str, factor: float, others: str = "", symbol: str = "", zero: float = 0.0
    ) -> None:
        self.name = name
        self.symbol = symbol or name
        self._others = others
        self._factor = factor
        self._zero = zero

    def spellings(self) -> "list[str]":
        return [spelling(self.name)] + self._others.split()

    def to_base(self, number: float) -> float:
        return (number - self._zero) * self._factor

    def from_base(self, value: float) -> float:
        return value / self._factor + self._zero


class Kind:
    """A kind of quantity and its units."""

    def __init__(self, name: str, *units: Unit) -> None:
        self.name = name
        self.units = units
        self._by_spelling: dict[str, Unit] = {}  # filled when first needed, to spare a small heap

    def named(self, name: str) -> Unit:
        for unit in self.units:
            if unit.name == name:
                return unit
        raise KeyError(name)

    def find(self, text: str) -> "Unit | None":
        for unit in self.units:
            if unit.name == text:
                return unit
        if not self._by_spelling:
            self._by_spelling = {word: unit for unit in self.units for word in unit.spellings()}
        return self._by_spelling.get(spelling(text))


LITRE = Unit("L", 1.0, "litre litres dm3 ltr")
MILLILITRE = Unit("mL", 1e-3, "millilitre millilitres")
GALLON = Unit("gal", GALLON_L, "usgal gal(us)")
IMPERIAL_GALLON = Unit("imp gal", 4.54609, "ukgal galimp gal(imp) gal(uk)")  # exact
BARREL = Unit("bbl", 42 * GALLON_L, "bbls barrel barrels")
CUBIC_INCH = Unit("in3", CUBIC_INCH_L, "cuin", "in³")
CELSIUS = Unit("degC", 1.0, "oc", "°C")
FAHRENHEIT = Unit("degF", 1 / 1.8, "of", "°F", zero=32.0)
PERCENT = Unit("%", 0.01, "%rh")
MILLIMETRE = Unit("mm", 1.0, "millimetre millimetres")
INCH = Unit("in", 25.4, '" ″')
PSIG = Unit("psig", PSI_KPA, "psi psi(g)")

VOLUME = Kind(
    "volume",
    LITRE,
    MILLILITRE,
    Unit("m3", 1000.0, "cum cumetre cumetres", "m³"),
    Unit("cm3", 1e-3, "cc cucm", "cm³"),
    GALLON,
    CUBIC_INCH,
    IMPERIAL_GALLON,
    BARREL,
)
TEMPERATURE = Kind("temperature", CELSIUS, FAHRENHEIT)
INTERVAL = Kind("temperature", Unit("degC", 1.0, "oc k", "°C"), Unit("degF", 1 / 1.8, "of", "°F"))
EXPANSION = Kind(
    "expansion",
    Unit("/degC", 1.0, "/k c-1 k-1 /oc", "/°C"),
    Unit("/degF", 1.8, "f-1 /of", "/°F"),
    Unit("ppm/degC", 1e-6, "ppm/k", "ppm/°C"),
    Unit("ppm/degF", 1.8e-6, "", "ppm/°F"),
)
GAUGE_PRESSURE = Kind(
    "gauge pressure", PSIG, Unit("kPa", 1.0, "kpag kpa(g)"), Unit("bar", 100.0, "barg bar(g)")
)
AIR_PRESSURE = Kind(
    "absolute pressure",
    Unit("Pa", 1.0),
    Unit("hPa", 100.0, "mbar"),
    Unit("kPa", 1000.0),
    Unit("mmHg", MM_HG_PA),
    Unit("inHg", MM_HG_PA * 25.4),
)
MASS = Kind(
    "mass",
    Unit("kg", 1.0, "kgs kilogram kilograms"),
    Unit("g", 1e-3, "gram grams"),
    Unit("mg", 1e-6, "milligram milligrams"),
    Unit("lb", POUND_KG, "lbs pound pounds"),
)
DENSITY = Kind(
    "density",
    Unit("kg/m3", 1.0, "kgm-3 g/l mg/cm3", "kg/m³"),
    Unit("g/cm3", 1000.0, "g/ml g/cc kg/l", "g/cm³"),
)
LENGTH = Kind("length", MILLIMETRE, INCH)
RATIO = Kind("ratio", PERCENT, Unit("ppm", 1e-6))
DURATION = Kind(
    "time",
    Unit("s", 1.0, "sec secs second seconds"),
    Unit("min", 60.0, "mins minute minutes"),
    Unit("h", 3600.0, "hr hour hours"),
)
CURRENT = Kind("current", Unit("mA", 1.0))
RESISTANCE = Kind("resistance", Unit("ohm", 1.0, "ohms Ω ω Ω", "Ω"))

KINDS = (
    VOLUME, TEMPERATURE, INTERVAL, EXPANSION, GAUGE_PRESSURE, AIR_PRESSURE, MASS, DENSITY, LENGTH,
    RATIO, DURATION, CURRENT, RESISTANCE,
)  # fmt: skip


def kind_of(text: str) -> "Kind | None":
    """The first kind that has this unit."""
    for kind in KINDS:
        if kind.find(text):
            return kind
    return None


def is_customary(unit: Unit) -> bool:
    """Whether a prover marked in this unit is described in US customary units."""
    return unit in (GALLON, CUBIC_INCH, BARREL)
