"""What a form is made of, for both its writer and its reader."""

from dataclasses import dataclass

TITLE = "provercal data sheet"
COLUMNS = 8
LABEL_COLUMNS = (0, 4)  # two boxes to a row
TO_VALUE, TO_UNIT = 2, 3  # from a box's label

TEXT, DATE, FLAG, NUMBER, NAMES = "text", "date", "flag", "number", "names"

# Any other kind of box holds a quantity. Its units: US, metric, then the other choices.
UNITS = {
    "volume": ("gal", "L", "mL", "in³", "imp gal", "bbl"),
    "reading": ("in³", "mL", "L", "gal", "imp gal", "%"),
    "tolerance": ("%", "%", "gal", "in³", "L", "mL", "imp gal", "bbl"),
    "temperature": ("°C", "°C", "°F"),
    "reference": ("°F", "°C"),
    "expansion": ("/°F", "/°C", "ppm/°F", "ppm/°C"),
    "share": ("%", "%", "ppm"),
    "time": ("s", "s", "min"),
    "barometer": ("mmHg", "hPa", "Pa", "kPa", "inHg"),
    "gauge": ("psig", "kPa", "bar"),
    "length": ("in", "mm"),
    "mass": ("kg", "kg", "g", "lb"),
    "small mass": ("g", "g", "mg", "kg", "lb"),
    "density": ("kg/m³", "kg/m³", "g/cm³"),
}


@dataclass(frozen=True)
class Box:
    label: str
    key: str  # dotted, below its section's; a number is a place in a list
    kind: str = TEXT
    printed_for: str = ""  # the methods and extras whose forms have it; "" is all
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Section:
    """Labelled boxes; or, if it has a `row_name`, a list with a column for each box."""

    title: str  # `#` stands for a number, here and in `key`
    key: str
    boxes: tuple[Box, ...]
    hint: str = ""
    row_name: str = ""
    rows: int = 0  # 0: one for each drop
    printed_for: str = ""


VOLUMETRIC = "transfer lpg reverse-transfer"
GRAVIMETRIC = "weighing weighed-fills weigh-tank"
BOTTOM_ZERO = "transfer lpg weighed-fills weigh-tank"  # whose provers may have one
YES_OR_NO = ("yes", "no")

AIR = (
    Box("Air temperature", "air.temperature", "temperature"),
    Box("Air pressure", "air.pressure", "barometer"),
    Box("Relative humidity", "air.humidity", "share"),
)
CERTIFIED = (Box("Certificate", "certificate"), Box("Due", "due", DATE))
