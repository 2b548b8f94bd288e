"""Least-squares fits of a line and of a parabola."""

import math

from provercal_core.uncertainty.series import mean


class Line:
    """The least-squares line y = intercept + slope · x."""

    def __init__(self, xs: "list[float]", ys: "list[float]") -> None:
        x_mean, y_mean = mean(xs), mean(ys)
        covariance = sum((x - x_mean) * (y - y_mean) for x, y in zip(xs, ys))
        self.slope = covariance / sum((x - x_mean) ** 2 for x in xs)
        self.intercept = y_mean - self.slope * x_mean
        self.residuals = [y - self.at(x) for x, y in zip(xs, ys)]

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def residual_sd(self) -> float:
        """Of three points or more."""
        return math.sqrt(sum(r * r for r in self.residuals) / (len(self.residuals) - 2))


class Parabola:
    """The least-squares y = A + B x + C x², through polynomials orthogonal over the data."""

    def __init__(self, xs: "list[float]", ys: "list[float]") -> None:
        centre = mean(xs)
        offsets = [x - centre for x in xs]
        second = sum(d * d for d in offsets)
        self._shape = centre, sum(d**3 for d in offsets) / second, second / len(xs)
        columns = list(zip(*[self._basis(x) for x in xs]))
        self._norms = [sum(p * p for p in column) for column in columns]
        a, b, c = (
            sum(p * y for p, y in zip(column, ys)) / norm
            for column, norm in zip(columns, self._norms)
        )
        self.residuals = [y - a - b * p - c * q for y, p, q in zip(ys, columns[1], columns[2])]
        self.sd = math.sqrt(sum(r * r for r in self.residuals) / (len(xs) - 3))
        _, p_at_zero, q_at_zero = self._basis(0.0)
        self.coefficients = (
            a + b * p_at_zero + c * q_at_zero,
            b - c * (2 * centre + self._shape[1]),
            c,
        )

    def uncertainty_of_rise(self, low: float, high: float) -> float:
        """The standard uncertainty of the fitted y(high) − y(low)."""
        terms = zip(self._basis(low), self._basis(high), self._norms)
        return self.sd * math.sqrt(sum((upper - lower) ** 2 / norm for lower, upper, norm in terms))

    def _basis(self, x: float) -> "tuple[float, float, float]":
        centre, skew, variance = self._shape
        return 1.0, x - centre, (x - centre) * (x - centre - skew) - variance
