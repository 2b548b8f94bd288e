"""The curve of a probe whose certificate is a table of temperatures and resistances."""

from provercal_host.lab_file.probes import A_LIMITS, B_LIMITS, R0, ListedProbe
from provercal_host.register.probes import fitting
from provercal_host.register.probes.calibration import CertifiedCurve, Residual
from provercal_host.register.probes.fitting import ResistancePoint
from provercal_wire.pt100_curve import Curve

# A table that does not reach from the first of these to the second gets a warning.
_REACH_DOWN_C, _REACH_UP_C = 10.0, 25.0
_NOTABLE_SHARE = 0.25  # a misfit above this share of the expanded uncertainty gets a warning


def from_points(probe: ListedProbe) -> CertifiedCurve:
    """Fit a curve to the table. Raises SheetError if the fit is poor, or is not a PT100's."""
    points = [ResistancePoint(row.temperature.value, row.resistance.value) for row in probe.points]
    expanded_uncertainty_c = probe.expanded_uncertainty.value
    if fitting.count_temperatures(points) < fitting.FEWEST_TEMPERATURES:
        raise probe.error("points", "needs at least 3 temperatures, 1 °C or more apart")
    fitted = fitting.points_to_fit(points)
    curve = fitting.fit_points(fitted)
    _require_a_pt100(probe, curve)
    residuals = tuple(
        Residual(*each, curve.celsius(each.ohms) - each.celsius, each in fitted) for each in points
    )
    worst = max((each for each in residuals if each.fitted), key=lambda each: abs(each.error_c))
    misfit = (
        f"point {residuals.index(worst) + 1} is {abs(worst.error_c):.3f} °C from the fitted curve"
    )
    if abs(worst.error_c) > expanded_uncertainty_c:
        raise probe.error(
            "points", f"{misfit}, which is more than the expanded uncertainty. Check each point"
        )
    warnings = _warnings_of_coverage(fitted)
    if abs(worst.error_c) > _NOTABLE_SHARE * expanded_uncertainty_c:
        warnings.append(f"has a table whose {misfit}. Check each point")
    return CertifiedCurve(curve, curve, ". It ".join(warnings), residuals)


def _require_a_pt100(probe: ListedProbe, curve: Curve) -> None:
    for name, value, (low, high) in (
        ("r0", curve.r0_ohm, (R0.low, R0.high)),
        ("a", curve.a, A_LIMITS),
        ("b", curve.b, B_LIMITS),
    ):
        if not low <= value <= high:
            raise probe.error(
                "points",
                f"they give {name} = {value:.5g}, where a PT100 has {low:g} to {high:g}. "
                "Check each point, and that they span the water's temperatures",
            )


def _warnings_of_coverage(fitted: list[ResistancePoint]) -> list[str]:
    low, high = min(fitted).celsius, max(fitted).celsius
    if low <= _REACH_DOWN_C and high >= _REACH_UP_C:
        return []
    return [f"has points from {low:g} to {high:g} °C only, and is extrapolated beyond them"]
