"""A probe's resistance by the functions that define the ITS-90. The product uses their inverses."""

import math

from numpy.polynomial.polynomial import polyval

A = (
    -2.13534729, 3.18324720, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
)  # fmt: skip
C = (
    2.78157254, 1.64650916, -0.13714390, -0.00649767, -0.00234444, 0.00511868, 0.00187982,
    -0.00204472, -0.00046122, 0.00045724,
)  # fmt: skip


def ohms_at(celsius, rtpw=100.0, a=0.0, b=0.0, c=0.0):
    if celsius < 0.01:
        reference = math.exp(polyval((math.log((celsius + 273.15) / 273.16) + 1.5) / 1.5, A))
    else:
        reference = float(polyval((celsius - 481) / 481, C))
    w = reference
    for _ in range(10):
        w = reference + a * (w - 1) + b * (w - 1) ** 2 + c * (w - 1) ** 3
    return rtpw * w
