"""Water's density and viscosity, from other sources than the core uses."""

import math


def density(celsius: float) -> float:
    """Return the density in kg/L: Kell (1975), adjusted to ITS-90 and today's maximum density."""
    t = 1.00024 * celsius
    top = -280.54253e-12
    for coefficient in (105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952):
        top = top * t + coefficient
    return top / (1 + 16.879850e-3 * t) / 1000 * (999.975 / 999.972)


def viscosity(celsius: float) -> float:
    """Return the dynamic viscosity in Pa s, by Vogel's equation."""
    return 2.939e-5 * math.exp(507.88 / (celsius + 273.15 - 149.3))
