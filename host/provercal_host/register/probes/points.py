"""Reads a probe certificate that is a table of temperatures and resistances."""

from provercal_core import units
from provercal_core.legacy.fields import Field
from provercal_core.legacy.table import Table
from provercal_host.register.probes import fitting
from provercal_host.register.probes.certificate import A_LIMITS, B_LIMITS, R0, Certificate, Residual
from provercal_host.register.probes.fitting import Point
from provercal_wire.pt100_curve import Curve

_TEMPERATURE = Field(units.TEMPERATURE, -200.0, 850.0, "from -200 °C to 850 °C", "20.001 degC")
_RESISTANCE = Field(units.RESISTANCE, 15.0, 400.0, "from 15 to 400 ohm", "107.8300 ohm")
_MOST_POINTS = 1100  # one for each degree
# Any PT100 is within these of IEC 60751's table: at 0 °C, and more for each degree from there.
_FROM_NOMINAL_C, _FROM_NOMINAL_PER_C = 3.0, 0.04
_REACH_DOWN_C, _REACH_UP_C = 10.0, 25.0
_NOTABLE_SHARE = 0.25  # of the expanded uncertainty


def read_points(table: Table, expanded_uncertainty_c: float) -> Certificate:
    points = [_point(row) for row in table.tables("points", _MOST_POINTS)]
    if fitting.count_temperatures(points) < fitting.FEWEST_TEMPERATURES:
        raise table.error("points", "needs at least 3 temperatures, 1 °C or more apart")
    fitted = fitting.points_to_fit(points)
    curve = fitting.fit_points(fitted)
    _require_a_pt100(table, curve)
    residuals = tuple(
        Residual(*each, curve.celsius(each.ohms) - each.celsius, each in fitted) for each in points
    )
    worst = max((each for each in residuals if each.fitted), key=lambda each: abs(each.error_c))
    misfit = (
        f"point {residuals.index(worst) + 1} is {abs(worst.error_c):.3f} °C from the fitted curve"
    )
    if abs(worst.error_c) > expanded_uncertainty_c:
        raise table.error(
            "points", f"{misfit}, which is more than the expanded uncertainty. Check each point"
        )
    warnings = _warnings_of_coverage(fitted)
    if abs(worst.error_c) > _NOTABLE_SHARE * expanded_uncertainty_c:
        warnings.append(f"has a table whose {misfit}. Check each point")
    return Certificate(curve, curve, ". It ".join(warnings), residuals)


def _point(row: Table) -> Point:
    row.allow("temperature resistance")
    celsius = row.quantity("temperature", _TEMPERATURE)
    ohms = row.quantity("resistance", _RESISTANCE)
    nominal = Curve(100.0).celsius(ohms)
    if abs(nominal - celsius) > _FROM_NOMINAL_C + _FROM_NOMINAL_PER_C * abs(celsius):
        raise row.error(
            "resistance", f"a PT100 has {ohms:g} ohm near {nominal:.0f} °C, not at {celsius:g} °C"
        )
    return Point(celsius, ohms)


def _require_a_pt100(table: Table, curve: Curve) -> None:
    for name, value, (low, high) in (
        ("r0", curve.r0_ohm, (R0.low, R0.high)),
        ("a", curve.a, A_LIMITS),
        ("b", curve.b, B_LIMITS),
    ):
        if not low <= value <= high:
            raise table.error(
                "points",
                f"they give {name} = {value:.5g}, where a PT100 has {low:g} to {high:g}. "
                "Check each point, and that they span the water's temperatures",
            )


def _warnings_of_coverage(fitted: list[Point]) -> list[str]:
    low, high = min(fitted).celsius, max(fitted).celsius
    if low <= _REACH_DOWN_C and high >= _REACH_UP_C:
        return []
    return [f"has points from {low:g} to {high:g} °C only, and is extrapolated beyond them"]
