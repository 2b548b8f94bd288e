"""Converts a PT100's resistance to temperature: the Callendar–Van Dusen equation of IEC 60751."""

import math
from dataclasses import dataclass

IEC_A, IEC_B, IEC_C = 3.9083e-3, -5.775e-7, -4.183e-12


@dataclass(frozen=True)
class Curve:
    """R = R₀ (1 + A t + B t² + C (t − 100) t³), where C acts only below 0 °C."""

    r0_ohm: float
    a: float = IEC_A
    b: float = IEC_B
    c: float = IEC_C

    def celsius(self, ohms: float) -> float:
        excess = ohms / self.r0_ohm - 1
        t = self._quadratic_root(excess)
        for _ in range(4 if excess < 0 else 0):
            t = self._quadratic_root(excess - self.c * term_below_zero(t))
        return t

    def _quadratic_root(self, excess: float) -> float:
        return 2 * excess / (self.a + math.sqrt(self.a * self.a + 4 * self.b * excess))


def term_below_zero(celsius: float) -> float:
    """Return the term that the coefficient C multiplies."""
    return (celsius - 100) * celsius**3 if celsius < 0 else 0.0
