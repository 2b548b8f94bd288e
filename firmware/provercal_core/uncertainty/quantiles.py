"""Quantiles of the normal, Student's t and F distributions."""

import math

from provercal_core.uncertainty.numbers import polynomial, value_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# From here up the series for t is better than the incomplete beta function, which loses
# digits to the difference of two large log-gammas.
_SERIES_DOF = 1000


def normal(probability: float) -> float:
    """The x below which `probability`, at least one half, lies."""
    return _solve(
        lambda x: math.erfc(x / math.sqrt(2)) / 2,
        lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi),
        lambda x: -x,
        1 - probability,
        0.0,
    )


def student_t(probability: float, dof: "float | None") -> float:
    """The same for Student's t. None stands for infinite degrees of freedom."""
    z = normal(probability)
    if dof is None:
        return z
    s = z * z
    terms = (  # Abramowitz and Stegun 26.7.5
        1.0,
        (s + 1) / 4,
        ((5 * s + 16) * s + 3) / 96,
        (((3 * s + 19) * s + 17) * s - 15) / 384,
        ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160,
    )
    t = z * value_of(polynomial(1 / dof, terms))
    if dof >= _SERIES_DOF or not t:
        return t
    return math.sqrt(_f_from(t * t, 2 - 2 * probability, 1, dof))


def fisher_f(probability: float, numerator_dof: float, denominator_dof: float) -> float:
    """The same for F, for a `probability` of at least 0.9."""
    if numerator_dof == 1:  # as for two runs; t has a far better starting point
        return student_t((1 + probability) / 2, denominator_dof) ** 2
    return _f_from(1.0, 1 - probability, numerator_dof, denominator_dof)


def _f_from(start: float, tail: float, d1: float, d2: float) -> float:
    """The upper point of F, from a `start` between its mode and that point, or just past it."""
    a, b = d2 / 2, d1 / 2
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)

    def front(f: float) -> float:  # xᵃ (1 − x)ᵇ / B(a, b), with x = d2 / (d2 + d1 f)
        whole = d2 + d1 * f
        return math.exp(a * math.log(d2 / whole) + b * math.log(d1 * f / whole) - log_beta)

    def upper_tail(f: float) -> float:  # the incomplete beta function Iₓ(a, b)
        x = d2 / (d2 + d1 * f)
        if x < (a + 1) / (a + b + 2):
            return front(f) / a * _beta_fraction(a, b, x)
        return 1 - front(f) / b * _beta_fraction(b, a, d1 * f / (d2 + d1 * f))

    def log_slope(f: float) -> float:
        return (b - 1) / f - (a + b) * d1 / (d2 + d1 * f)

    return _solve(upper_tail, lambda f: front(f) / f, log_slope, tail, start)


def _solve(
    upper_tail: "Callable[[float], float]",
    density: "Callable[[float], float]",
    log_slope: "Callable[[float], float]",
    tail: float,
    x: float,
) -> float:
    """Newton's method. A tail is convex beyond its mode, so the steps never overshoot.

    `log_slope` is that of the density. It gives the last step its second-order term.
    """
    for _ in range(200):
        step = (upper_tail(x) - tail) / density(x)
        if abs(step) <= 1e-5 * x:  # the third-order term is then noise
            return x + step - log_slope(x) * step * step / 2
        x += step
    raise ArithmeticError("a quantile did not converge")


def _beta_fraction(a: float, b: float, x: float) -> float:
    """Abramowitz and Stegun 26.5.8, by Lentz's method."""
    value, c, d = 1.0, 1.0, 0.0
    for m in range(10000):
        n = a + 2 * m
        odd = -(a + m) * (a + b + m) * x / (n * (n + 1))
        d = 1 / ((1 + odd * d) or 1e-300)
        c = (1 + odd / c) or 1e-300
        value *= c * d
        if -1e-15 < c * d - 1 < 1e-15:
            return 1 / value
        even = (m + 1) * (b - m - 1) * x / ((n + 1) * (n + 2))
        d = 1 / ((1 + even * d) or 1e-300)
        c = (1 + even / c) or 1e-300
        value *= c * d
    raise ArithmeticError("the incomplete beta function did not converge")
