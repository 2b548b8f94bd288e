"""Turns each form of a probe's certificate into the R₀, A and B that a pack carries.

A controller of any version can therefore use every form, and it needs only one equation.
"""

from collections.abc import Mapping

from provercal_host.lab_file.probes import ListedProbe
from provercal_host.register.probes import coefficients, points
from provercal_host.register.probes.calibration import CertifiedCurve


def calibration_of(probe: ListedProbe) -> CertifiedCurve:
    """Raises SheetError if the certificate is incomplete, or cannot be a PT100's."""
    if probe.its90:
        return coefficients.from_its90(probe.its90)
    if probe.is_given("points"):
        return points.from_points(probe)
    if probe.r0 is None:
        raise probe.missing("r0")
    if any(value is not None for value in (probe.alpha, probe.delta, probe.beta)):
        return coefficients.from_alpha_delta(probe, probe.r0.value)
    return coefficients.from_a_b_c(probe, probe.r0.value)


def warnings_of(calibrations: Mapping[str, CertifiedCurve]) -> list[str]:
    """`calibrations` is keyed by the probe's id."""
    return [f"probe {name} {each.warning}." for name, each in calibrations.items() if each.warning]
