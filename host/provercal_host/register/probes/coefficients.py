"""The curve of a probe whose certificate gives coefficients."""

from provercal_host.lab_file.probes import Its90Coefficients, ListedProbe
from provercal_host.register.probes.calibration import CertifiedCurve
from provercal_host.register.probes.fitting import fit_its90
from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import IEC_C, Curve


def from_a_b_c(probe: ListedProbe, r0: float) -> CertifiedCurve:
    stated, sent = Curve(r0, probe.a, probe.b, probe.c), Curve(r0, probe.a, probe.b)
    return CertifiedCurve(stated, sent, _warning_of_defaults(probe))


def from_alpha_delta(probe: ListedProbe, r0: float) -> CertifiedCurve:
    alpha, delta, beta = probe.alpha, probe.delta, probe.beta
    if alpha is None or delta is None:
        raise probe.missing("alpha" if alpha is None else "delta")
    a, b = alpha * (1 + delta / 100), -alpha * delta / 1e4
    c = IEC_C if beta is None else -alpha * beta / 1e8
    return CertifiedCurve(Curve(r0, a, b, c), Curve(r0, a, b))


def from_its90(given: Its90Coefficients) -> CertifiedCurve:
    stated = Its90(given.rtpw.value, given.a, given.b, given.c)
    return CertifiedCurve(stated, fit_its90(stated))


def _warning_of_defaults(probe: ListedProbe) -> str:
    has_a, has_b = probe.is_given("a"), probe.is_given("b")
    if has_a and has_b:
        return ""
    if has_a or has_b:
        given, missing = ("a", "b") if has_a else ("b", "a")
        taken = f"has {given} without {missing}, so {missing} is IEC 60751's"
        return f"{taken}. Add {missing} from its certificate"
    return (
        "has r0 alone, so a and b are IEC 60751's. At 20 °C that can be 0.4 °C wrong. "
        "Add its certificate's coefficients"
    )
