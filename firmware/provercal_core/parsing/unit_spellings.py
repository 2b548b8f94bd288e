"""Finds a unit by any of the ways in which people write it."""

from provercal_core.parsing.text import is_space
from provercal_core.units import GAUGE_PRESSURE, INTERVAL, Dimension, Unit

# Applied in order, to lower-case text without spaces or full stops.
_REWRITES = (
    ("º", "°"), ("˚", "°"), ("℃", "°c"), ("℉", "°f"), ("degrees", "°"), ("degree", "°"),
    ("deg", "°"), ("celsius", "c"), ("fahrenheit", "f"), ("°", ""), ("³", "3"), ("^", ""),
    ("**", ""), ("¹", "1"), ("−", "-"), ("percent", "%"), ("imperial", "imp"), ("per", "/"),
    ("1/", "/"), ("liter", "litre"), ("meter", "metre"), ("inches", "in"), ("inch", "in"),
    ("cubic", "cu"), ("ℓ", "l"), ("gallon", "gal"), ("gals", "gal"),
)  # fmt: skip
# By a unit's name, its other spellings once they are rewritten.
_OTHERS = {
    "L": "litre litres dm3 ltr",
    "mL": "millilitre millilitres",
    "gal": "usgal gal(us)",
    "imp gal": "ukgal galimp gal(imp) gal(uk)",
    "bbl": "bbls barrel barrels",
    "in3": "cuin",
    "degC": "oc",
    "degF": "of",
    "%": "%rh",
    "mm": "millimetre millimetres",
    "in": '" ″',
    "psig": "psi psi(g)",
    "m3": "cum cumetre cumetres",
    "cm3": "cc cucm",
    "/degC": "/k c-1 k-1 /oc",
    "/degF": "f-1 /of",
    "ppm/degC": "ppm/k",
    "bar": "barg bar(g)",
    "hPa": "mbar",
    "kg": "kgs kilogram kilograms",
    "g": "gram grams",
    "mg": "milligram milligrams",
    "lb": "lbs pound pounds",
    "kg/m3": "kgm-3 g/l mg/cm3",
    "g/cm3": "g/ml g/cc kg/l",
    "s": "sec secs second seconds",
    "min": "mins minute minutes",
    "h": "hr hour hours",
    "ohm": "ohms Ω ω Ω",
}
_ONLY_IN = {(INTERVAL, "degC"): "k", (GAUGE_PRESSURE, "kPa"): "kpag kpa(g)"}
_found: "dict[Dimension, dict[str, Unit]]" = {}


def find(text: str, dimension: Dimension) -> "Unit | None":
    if dimension not in _found:
        _found[dimension] = {
            word: unit for unit in dimension.units for word in _spellings_of(unit, dimension)
        }
    return _found[dimension].get(_spelling(text))


def _spellings_of(unit: Unit, dimension: Dimension) -> "list[str]":
    others = _OTHERS.get(unit.name, "") + " " + _ONLY_IN.get((dimension, unit.name), "")
    return [_spelling(unit.name)] + others.split()


def _spelling(text: str) -> str:
    """The form in which units are matched: `°F`, `deg F` and `Fahrenheit` are all `f`."""
    folded = "".join(c for c in text.lower() if c != "." and not is_space(c))
    for written, meant in _REWRITES:
        folded = folded.replace(written, meant)
    return folded
