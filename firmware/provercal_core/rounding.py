"""Rounding for the eye. Results themselves are never rounded."""

import math

from provercal_core.units import Unit


def places_for(value: float, digits: int = 2) -> int:
    """The decimal places that show `digits` significant digits; negative for tens and up."""
    if not value:
        return 0
    places: int = digits - 1 - math.floor(math.log10(abs(value)))
    rounds_up_a_digit = abs(value) * 10.0**places >= 10**digits - 0.5
    return places - 1 if rounds_up_a_digit else places


def fixed(value: float, places: int, signed: bool = False) -> str:
    """The value to `places` decimals, never as -0.0."""
    if places < 0:
        value = round(value / 10**-places) * 10**-places
    text = ("{:." + str(max(places, 0)) + "f}").format(abs(value))
    if not text.strip("0."):
        return text
    return ("-" if value < 0 else "+" if signed else "") + text


def significant(value: float, digits: int = 2, signed: bool = False) -> str:
    return fixed(value, places_for(value, digits), signed)


def shortest(value: float, digits: int) -> str:
    """To at most `digits` significant digits, without trailing zeros."""
    text = significant(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(value: float, unit: Unit, digits: int = 2, signed: bool = False) -> str:
    """A value in the core's units, shown in `unit` to `digits` significant digits."""
    return significant(unit.from_base(value), digits, signed) + " " + unit.symbol


def trimmed(value: float, unit: Unit, digits: int = 8) -> str:
    """A stated value such as a nominal volume, without trailing zeros."""
    return shortest(unit.from_base(value), digits) + " " + unit.symbol


class Rounding:
    """Shows volumes in one unit, to the second significant digit of `resolution`."""

    def __init__(self, unit: Unit, resolution: float, digits: int = 2) -> None:
        self.unit = unit
        self.places = places_for(unit.from_base(resolution), digits)

    def number(self, volume: float, signed: bool = False) -> str:
        return fixed(self.unit.from_base(volume), self.places, signed)

    def text(self, volume: float, signed: bool = False) -> str:
        return self.number(volume, signed) + " " + self.unit.symbol
