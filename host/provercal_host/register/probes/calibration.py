"""What is worked out from a probe's certificate."""

from dataclasses import dataclass

from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import Curve


@dataclass(frozen=True)
class Residual:
    """How far the fitted curve is from one point of a certificate's table."""

    celsius: float
    ohms: float
    error_c: float  # the curve's temperature at these ohms − the table's
    fitted: bool  # false for a point that the fit left out


@dataclass(frozen=True)
class CertifiedCurve:
    """A probe's curve as its certificate states it, and as it is sent to the controller."""

    stated: Curve | Its90
    sent: Curve  # within 1 mK of `stated` at every temperature at which a probe is used
    warning: str = ""  # the rest of a sentence that starts with the probe's name
    residuals: tuple[Residual, ...] = ()
