"""Reads a probe certificate that gives coefficients."""

import re

from provercal_core.legacy.table import Table
from provercal_host.register.probes.certificate import A_LIMITS, B_LIMITS, R0, Certificate
from provercal_host.register.probes.fitting import fit_its90
from provercal_host.register.probes.its90 import Its90
from provercal_wire.pt100_curve import IEC_A, IEC_B, IEC_C, Curve

ITS90_EXAMPLE = 'its90 = { rtpw = "100.012 ohm", a = -1.8e-2, b = -1.2e-4 }'

# A controller applies IEC 60751's C. Any within these limits is under 0.4 mK from it at −5 °C.
_C_LIMITS, _BETA_LIMITS = (-1e-10, 1e-10), (-2.5, 2.5)
_ALPHA_LIMITS, _DELTA_LIMITS = (3.75e-3, 3.95e-3), (0.5, 2.5)
# Pure platinum has an `a` near zero, and that of IEC 60751 near −0.02.
_ITS90_A_LIMITS, _ITS90_B_C_LIMITS = (-0.05, 1e-3), (-5e-3, 5e-3)


def read_a_b_c(table: Table) -> Certificate:
    if table.has("a") and _is_within(table.data["a"], _ITS90_A_LIMITS):
        raise table.error(
            "a",
            f"{table.data['a']} must be from {A_LIMITS[0]:g} to {A_LIMITS[1]:g}. "
            f"If the certificate is on the ITS-90, write it like {ITS90_EXAMPLE}",
        )
    r0 = table.quantity("r0", R0)
    a, b = _number_or(IEC_A, table, "a", A_LIMITS), _number_or(IEC_B, table, "b", B_LIMITS)
    stated = Curve(r0, a, b, _number_or(IEC_C, table, "c", _C_LIMITS))
    return Certificate(stated, Curve(r0, a, b), _warning_of_defaults(table))


def read_alpha_delta(table: Table) -> Certificate:
    r0 = table.quantity("r0", R0)
    alpha, delta = table.number("alpha", *_ALPHA_LIMITS), table.number("delta", *_DELTA_LIMITS)
    a, b = alpha * (1 + delta / 100), -alpha * delta / 1e4
    c = -alpha * table.number("beta", *_BETA_LIMITS) / 1e8 if table.has("beta") else IEC_C
    return Certificate(Curve(r0, a, b, c), Curve(r0, a, b))


def read_its90(probe: Table) -> Certificate:
    table = probe.table("its90")
    _refuse_numbered_keys(table)
    table.allow("rtpw a b c")
    if table.has("a") and _is_within(table.data["a"], A_LIMITS):
        raise table.error(
            "a",
            f"{table.data['a']} is a Callendar-Van Dusen A, not an ITS-90 coefficient. "
            "Write r0, a and b in place of its90",
        )
    stated = Its90(
        table.quantity("rtpw", R0),
        table.number("a", *_ITS90_A_LIMITS),
        *(_number_or(0.0, table, key, _ITS90_B_C_LIMITS) for key in "bc"),
    )
    return Certificate(stated, fit_its90(stated))


def _refuse_numbered_keys(table: Table) -> None:
    """Certificates number each coefficient by its sub-range, as in a8."""
    for key in sorted(table.data):
        if re.fullmatch("[abc][1-4]", key):
            raise table.error(key, "is for below 0 °C only. Give the coefficients for above 0 °C")
        if re.fullmatch("[abc]([5-9]|1[01])", key):
            raise table.error(key, f'write it as "{key[0]}", without the number of its sub-range')


def _warning_of_defaults(table: Table) -> str:
    if table.has("a") and table.has("b"):
        return ""
    if table.has("a") or table.has("b"):
        given, missing = "ab" if table.has("a") else "ba"
        taken = f"has {given} without {missing}, so {missing} is IEC 60751's"
        return f"{taken}. Add {missing} from its certificate"
    return (
        "has r0 alone, so a and b are IEC 60751's. At 20 °C that can be 0.4 °C wrong. "
        "Add its certificate's coefficients"
    )


def _number_or(default: float, table: Table, key: str, limits: tuple[float, float]) -> float:
    return table.number(key, *limits) if table.has(key) else default


def _is_within(typed: object, limits: tuple[float, float]) -> bool:
    return isinstance(typed, float) and limits[0] <= typed <= limits[1]
