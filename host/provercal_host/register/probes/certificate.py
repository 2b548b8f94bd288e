"""A probe's certificate once it is read, and the limits within which it is a PT100's."""

from dataclasses import dataclass

from provercal_core import units
from provercal_core.legacy.fields import Field
from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import Curve

R0 = Field(units.RESISTANCE, 99.0, 101.0, "from 99 to 101 ohm, as a PT100 is", "100.012 ohm")
A_LIMITS, B_LIMITS = (3.8e-3, 4.0e-3), (-1e-6, -2e-7)


@dataclass(frozen=True)
class Residual:
    celsius: float
    ohms: float
    error_c: float  # the curve's temperature at these ohms − the table's
    fitted: bool


@dataclass(frozen=True)
class Certificate:
    stated: Curve | Its90
    sent: Curve  # to the controller; within 1 mK of `stated` wherever a probe is used
    warning: str = ""
    residuals: tuple[Residual, ...] = ()
