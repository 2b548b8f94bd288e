"""Results for the Digital Calibration Certificate, as plain data. `certificate/dcc` writes them."""

from typing import NamedTuple

# Units, as D-SI spells them.
LITRE, CELSIUS, KELVIN, KILOGRAM = r"\litre", r"\degreecelsius", r"\kelvin", r"\kilogram"
PASCAL, KILOPASCAL, ONE, PER_KELVIN = r"\pascal", r"\kilo\pascal", r"\one", r"\kelvin\tothe{-1}"


class DccQuantity(NamedTuple):
    """An unrounded value in an SI unit."""

    name: str
    value: float
    unit: str
    expanded: tuple[float, float] | None = None  # its expanded uncertainty, and the k of that


class DccResult(NamedTuple):
    """A named table of quantities."""

    name: str
    rows: list[list[DccQuantity]]
