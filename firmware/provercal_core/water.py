"""Properties of water at atmospheric pressure. Temperatures are in °C, densities in kg/m³."""

from provercal_core.uncertainty.numbers import polynomial

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number


def tanaka(t: "Number") -> "Number":
    """Tanaka and others (2001), air-free, 0 to 40 °C."""
    return 999.974950 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))


def tanaka_air_saturated(t: "Number") -> "Number":
    """The same with the dissolved-air term of NIST GLP 10, which SOP 19 1.3.5 calls for."""
    return tanaka(t) + (-4.612 + 0.106 * t) / 1000


def patterson_morris(t: "Number") -> "Number":
    """Patterson and Morris (1994), as NIST SP 250-72 uses it, 1 to 40 °C."""
    terms = (0.0, 7.0134e-8, 7.926504e-6, -7.575677e-8, 7.314894e-10, -3.596458e-12)
    return 999.97358 * (1 - polynomial(t - 3.9818, terms))


def jones_harris(t: "Number") -> "Number":
    """Jones and Harris (1992), air-saturated, as NIST SOP 21 uses it, 5 to 40 °C."""
    return polynomial(t, (999.84847, 6.337563e-2, -8.523829e-3, 6.943248e-5, -3.821216e-7))


def wagenbreth_blanke(t: "Number") -> "Number":
    """Wagenbreth and Blanke (1971), 0 to 40 °C."""
    terms = (
        999.8395639, 6.798299989e-2, -9.106025564e-3, 1.005272999e-4, -1.126713526e-6,
        6.591795606e-9,
    )  # fmt: skip
    return polynomial(t, terms)


DEFAULT_FORMULA = "tanaka-air-saturated"
DENSITY_FORMULAS = {
    "tanaka": tanaka,
    "tanaka-air-saturated": tanaka_air_saturated,
    "patterson-morris": patterson_morris,
    "jones-harris": jones_harris,
    "wagenbreth-blanke": wagenbreth_blanke,
}


def compressibility(t: "Number") -> "Number":
    """Isothermal, per kPa: Jones and Harris (1992) after Kell, SOP 21 appendix A."""
    return polynomial(t, (50.83101e-8, -3.68293e-9, 7.263725e-11, -6.597702e-13, 2.87767e-15))


def kinematic_viscosity(t: "Number") -> "Number":
    """In m²/s: the fit of NIST SP 250-72 section 5, 10 to 30 °C."""
    return polynomial(t, (1.76263e-6, -5.4994e-8, 1.04326e-9, -9.178e-12))
