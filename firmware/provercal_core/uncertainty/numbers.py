"""Numbers that carry their first-order dependence on independent errors (JCGM 100, 5.1)."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import TypeAlias

    Number: TypeAlias = "float | Uncertain"


class Uncertain:
    """A value, and for each independent error the change that one standard deviation makes.

    Correlation needs no matrix: two numbers are correlated when they share an error. Each change
    is `scale` times its entry in `parts`, so an operation on one number copies nothing.
    """

    __slots__ = ("_parts", "_scale", "value")

    def __init__(self, value: float, parts: "dict[int, float]", scale: float = 1.0) -> None:
        self.value = value
        self._parts = parts
        self._scale = scale

    def part(self, error: int) -> float:
        return self._scale * self._parts.get(error, 0.0)

    def __add__(self, other: "Number") -> "Uncertain":
        if isinstance(other, Uncertain):
            return self._joined(self.value + other.value, 1.0, other, 1.0)
        return Uncertain(self.value + other, self._parts, self._scale)

    def __radd__(self, other: float) -> "Uncertain":
        return Uncertain(self.value + other, self._parts, self._scale)

    def __sub__(self, other: "Number") -> "Uncertain":
        if isinstance(other, Uncertain):
            return self._joined(self.value - other.value, 1.0, other, -1.0)
        return Uncertain(self.value - other, self._parts, self._scale)

    def __rsub__(self, other: float) -> "Uncertain":
        return Uncertain(other - self.value, self._parts, -self._scale)

    def __neg__(self) -> "Uncertain":
        return Uncertain(-self.value, self._parts, -self._scale)

    def __mul__(self, other: "Number") -> "Uncertain":
        if isinstance(other, Uncertain):
            return self._joined(self.value * other.value, other.value, other, self.value)
        return Uncertain(self.value * other, self._parts, self._scale * other)

    def __rmul__(self, other: float) -> "Uncertain":
        return Uncertain(self.value * other, self._parts, self._scale * other)

    def __truediv__(self, other: "Number") -> "Uncertain":
        if isinstance(other, Uncertain):
            quotient = self.value / other.value
            return self._joined(quotient, 1 / other.value, other, -quotient / other.value)
        return self.mapped(self.value / other, 1 / other)

    def __rtruediv__(self, other: float) -> "Uncertain":
        quotient = other / self.value
        return self.mapped(quotient, -quotient / self.value)

    def __pow__(self, power: float) -> "Uncertain":
        return self.mapped(self.value**power, power * self.value ** (power - 1))

    def mapped(self, value: float, slope: float) -> "Uncertain":
        """The chain rule, for a function of this number that has this value and slope."""
        return Uncertain(value, self._parts, self._scale * slope)

    def _joined(
        self, value: float, slope: float, other: "Uncertain", other_slope: float
    ) -> "Uncertain":
        """The same for a function of two numbers."""
        parts, slope = self._parts.copy(), slope * self._scale
        if slope != 1.0:
            for error in parts:
                parts[error] *= slope
        other._add_parts_to(parts, other_slope)
        return Uncertain(value, parts)

    def _add_parts_to(self, parts: "dict[int, float]", slope: float) -> None:
        slope *= self._scale
        for error, part in self._parts.items():
            parts[error] = parts.get(error, 0.0) + slope * part


def value_of(number: "Number") -> float:
    return number.value if isinstance(number, Uncertain) else number


def total(numbers: "Iterable[Number]") -> "Number":
    """As `sum`, which would copy the parts so far at each term."""
    value = 0.0
    parts: dict[int, float] = {}
    for number in numbers:
        if isinstance(number, Uncertain):
            number._add_parts_to(parts, 1.0)
            value = value + number.value
        else:
            value = value + number
    return Uncertain(value, parts) if parts else value


def polynomial(x: "Number", coefficients: "tuple[float, ...]") -> "Number":
    """c₀ + c₁ x + c₂ x² + …"""
    value = slope = 0.0
    if not isinstance(x, Uncertain):
        for coefficient in reversed(coefficients):
            value = value * x + coefficient
        return value
    at = x.value
    for coefficient in reversed(coefficients):
        value, slope = value * at + coefficient, slope * at + value
    return x.mapped(value, slope)
