"""Quantities: numbers with units. The limits of each kind are in the core's units.

Whole limits are written as integers, which take no room on MicroPython's heap.
"""

from provercal_core import units
from provercal_core.errors import SheetError
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.units import Dimension, Unit

_LARGEST_VOLUME_L = 10_000_000
SMALLEST_VOLUME_L = 1e-9
_DIGITS = "0123456789"


class Quantity:
    """A number and its unit. `text` keeps the digits as they were written: "18.250 degC"."""

    __slots__ = ("text", "unit")

    def __init__(self, text: str, unit: Unit) -> None:
        self.text = text
        self.unit = unit

    @staticmethod
    def of(digits: str, unit: Unit) -> "Quantity":
        return Quantity(digits + " " + unit.name, unit)

    @property
    def value(self) -> float:
        """In the core's units. It is not stored, to spare a small heap."""
        return self.unit.to_base(float(self.text.partition(" ")[0]))


class VolumeOrShare:
    """A volume that may be written as a share of a vessel's, such as "5 in3" or "0.05 %"."""

    __slots__ = ("text", "unit")

    def __init__(self, text: str, unit: Unit) -> None:
        self.text = text
        self.unit = unit

    @staticmethod
    def of(digits: str, unit: Unit) -> "VolumeOrShare":
        """`unit` may be a vessel's `reading_unit`."""
        return VolumeOrShare(digits + " " + unit.name, units.VOLUME_OR_SHARE.named(unit.name))

    @property
    def is_share(self) -> bool:
        return self.unit in units.RATIO.units

    def litres(self, whole: Quantity) -> float:
        """`whole` is the vessel's volume."""
        value = self.unit.to_base(float(self.text.partition(" ")[0]))
        return value * whole.value if self.unit in units.RATIO.units else value


class UnitKind:
    """A kind of field with a unit: its dimension, its limits, and those limits in words."""

    def __init__(
        self, dimension: Dimension, low: float, high: float, rule: str, example: str
    ) -> None:
        self.dimension = dimension
        self.low = low
        self.high = high
        self.rule = rule
        self.example = example

    def _parse(self, written: object, path: str, marks: DecimalMarks) -> "tuple[str, float, Unit]":
        """The canonical text, the value and the unit. Text that is canonical takes a short cut."""
        if isinstance(written, str):
            digits, _, name = written.partition(" ")
            for unit in self.dimension.units:
                if unit.name == name:
                    if _is_canonical(digits, marks):
                        return written, unit.to_base(float(digits)), unit
                    break
        from provercal_core.parsing.numerals import read_quantity

        return read_quantity(self, written, path, marks)

    def _out_of_range(self, written: object, text: str, path: str, rule: str) -> SheetError:
        from provercal_core.schema import refusals

        return refusals.out_of_range(written, text, path, rule)


class QuantityKind(UnitKind):
    """A quantity of one dimension."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> Quantity:
        text, value, unit = self._parse(written, path, marks)
        if not self.low <= value <= self.high:
            raise self._out_of_range(written, text, path, self.rule)
        return Quantity(text, unit)


class VolumeOrShareKind(UnitKind):
    """A volume within the limits, or a share with the same sign."""

    def read(self, written: object, path: str, marks: DecimalMarks) -> VolumeOrShare:
        text, value, unit = self._parse(written, path, marks)
        low, high = self.low, self.high
        if unit in units.RATIO.units:
            if self.dimension is units.VOLUME_OR_SHARE and not 0 <= value <= 1:
                raise self._out_of_range(written, text, path, SHARE.rule)
            low, high = low / 1000, high / 1000  # as for a vessel of 1000 L
        if not low <= value <= high:
            raise self._out_of_range(written, text, path, self.rule)
        return VolumeOrShare(text, unit)


def _is_canonical(digits: str, marks: DecimalMarks) -> bool:
    """Whether a number is written like `-12.5` or `2.65e-5`, and can mean nothing else."""
    rest = digits[1:] if digits[:1] == "-" else digits
    if "e" in rest:
        rest, _, power = rest.partition("e")
        if power[:1] != "-" or not power[1:] or power[1:].strip(_DIGITS):
            return False
    if not 0 < len(digits) < 60 or rest.strip(_DIGITS) not in ("", "."):
        return False
    if rest[:1] in "." or rest[-1] == ".":
        return False
    return rest[-4:-3] != "." or not marks.commas()  # among decimal commas, 1.250 is 1250


_POSITIVE = SMALLEST_VOLUME_L, _LARGEST_VOLUME_L, "positive, and under 10 000 m3", "100 gal"
_NOT_NEGATIVE = 0, _LARGEST_VOLUME_L, "zero or more, and under 10 000 m3", "0.004 gal"

VOLUME = QuantityKind(units.VOLUME, *_POSITIVE)
VOLUME_UNCERTAINTY = QuantityKind(units.VOLUME, *_NOT_NEGATIVE)
VOLUME_OR_SHARE = VolumeOrShareKind(units.VOLUME_OR_SHARE, *_POSITIVE)
UNCERTAINTY_OR_SHARE = VolumeOrShareKind(units.VOLUME_OR_SHARE, *_NOT_NEGATIVE)
NECK_SPAN = VolumeOrShareKind(units.NECK_SCALE, *_POSITIVE)
NECK_READING = VolumeOrShareKind(
    units.NECK_SCALE, -_LARGEST_VOLUME_L, _LARGEST_VOLUME_L, "under 10 000 m3", "-2.5 in3"
)
# SOP 19 appendix A. The upper limit is open, and the margins keep 32.9 °F in and 104 °F out.
WATER_TEMPERATURE = QuantityKind(
    units.TEMPERATURE, 0.5 - 1e-9, 40 - 1e-9, "from 0.5 °C to under 40 °C", "18.25 degC"
)
REFERENCE_TEMPERATURE = QuantityKind(units.TEMPERATURE, -50, 55, "from -50 °C to 55 °C", "60 degF")
TEMPERATURE_UNCERTAINTY = QuantityKind(units.INTERVAL, 0, 5, "from 0 °C to 5 °C", "0.05 degC")
SHARE = QuantityKind(units.RATIO, 0, 1, "from 0 % to 100 %", "5 %")
COVERAGE = QuantityKind(units.RATIO, 0.5, 0.99999, "from 50 % to 99.999 %", "95.45 %")
DURATION = QuantityKind(units.DURATION, 0, 86400, "from 0 s to 24 h", "30 s")
DRAIN_TIME = QuantityKind(units.DURATION, 1, 3600, "from 1 s to 1 h", "30 s")
AIR_TEMPERATURE = QuantityKind(units.TEMPERATURE, -30, 55, "from -30 °C to 55 °C", "21.5 degC")
AIR_PRESSURE = QuantityKind(
    units.AIR_PRESSURE, 50_000, 115_000, "from 500 hPa to 1150 hPa", "1013 hPa"
)
HUMIDITY = QuantityKind(units.RATIO, 0, 1, "from 0 % to 100 %", "45 %")
AIR_DENSITY = QuantityKind(units.DENSITY, 0.5, 1.7, "from 0.5 to 1.7 kg/m3", "1.2 kg/m3")
GAUGE_PRESSURE = QuantityKind(
    units.GAUGE_PRESSURE, 0, 10_000, "from 0 kPa to 10 000 kPa", "50 psig"
)
DIAMETER = QuantityKind(units.LENGTH, 5, 2000, "from 5 mm to 2000 mm", "4 in")
LENGTH_UNCERTAINTY = QuantityKind(units.LENGTH, 0, 100, "from 0 mm to 100 mm", "0.3 mm")
MASS_UNCERTAINTY = QuantityKind(units.MASS, 0, 10_000, "from 0 kg to 10 000 kg", "1 g")
DENSITY_UNCERTAINTY = QuantityKind(units.DENSITY, 0, 10, "from 0 to 10 kg/m3", "0.005 kg/m3")
