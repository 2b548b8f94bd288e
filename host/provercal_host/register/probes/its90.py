"""A platinum thermometer on the ITS-90 (Preston-Thomas, Metrologia 27, 3, section 3.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

# The inverse reference functions, below and above the triple point of water. Each is within
# 0.13 mK of the function that defines the scale.
_B = (
    0.183324722, 0.240975303, 0.209108771, 0.190439972, 0.142648498, 0.077993465, 0.012475611,
    -0.032267127, -0.075291522, -0.056470670, 0.076201285, 0.123893204, -0.029201193,
    -0.091173542, 0.001317696, 0.026025526,
)  # fmt: skip
_D = (
    439.932854, 472.418020, 37.684494, 7.472018, 2.920828, 0.005184, -0.963864, -0.188732,
    0.191203, 0.049025,
)  # fmt: skip


@dataclass(frozen=True)
class Its90:
    """The resistance at the triple point of water, and the deviation function's coefficients."""

    rtpw_ohm: float
    a: float
    b: float = 0.0
    c: float = 0.0

    def celsius(self, ohms: float) -> float:
        ratio = ohms / self.rtpw_ohm
        reference = ratio - _polynomial((0.0, self.a, self.b, self.c), ratio - 1)
        if reference < 1:
            return 273.16 * _polynomial(_B, (reference ** (1 / 6) - 0.65) / 0.35) - 273.15
        return _polynomial(_D, (reference - 2.64) / 1.64)


def _polynomial(coefficients: Sequence[float], x: float) -> float:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))
