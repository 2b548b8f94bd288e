"""Probe certificates as they are written. Each becomes the R₀, A and B that a pack carries.

So a controller of any version reads every form, and needs no equation but one.
"""

from provercal_core import units
from provercal_core.legacy.fields import Field
from provercal_core.legacy.table import Table
from provercal_host.register.listings import MOST_ENTRIES
from provercal_host.register.probes import coefficients, points
from provercal_host.register.probes.certificate import Certificate

UNCERTAINTY = Field(
    units.INTERVAL, 1e-4, 0.1 - 1e-9, "above zero and under 0.1 °C (SOP 19 2.3.5)", "0.03 degC"
)
_FORMS = ("its90", "points", "alpha delta beta", "a b c")
KEYS = " ".join(("r0", *_FORMS))
_ONE_FORM = "Give one of: r0 with a and b; r0 with alpha and delta; its90; points"


def read_certificate(table: Table) -> Certificate:
    _require_one_form(table)
    if table.has("its90"):
        return coefficients.read_its90(table)
    if table.has("points"):
        return points.read_points(table, table.quantity("expanded_uncertainty", UNCERTAINTY))
    if _first_given(table, "alpha delta beta"):
        return coefficients.read_alpha_delta(table)
    return coefficients.read_a_b_c(table)


def certificates(top: Table) -> dict[str, Certificate]:
    """Of every controller's probes, by id."""
    return {each.text("id"): read_certificate(each) for each in top.tables("probe", MOST_ENTRIES)}


def warnings_of(probes: dict[str, Certificate]) -> list[str]:
    return [f"probe {name} {each.warning}." for name, each in probes.items() if each.warning]


def refuse_loose_rtpw(table: Table) -> None:
    """As a mere unknown key it would be renamed r0, and the probe would then read wrong."""
    if table.has("rtpw"):
        raise table.error("rtpw", f"belongs in its90; write it like {coefficients.ITS90_EXAMPLE}")


def _require_one_form(table: Table) -> None:
    given = [key for form in _FORMS if (key := _first_given(table, form))]
    if table.has("r0") and _first_given(table, "its90 points"):
        given.append("r0")
    if len(given) > 1:
        raise table.error(given[1], f"does not go with {given[0]}. {_ONE_FORM}")
    if not given and not table.has("r0"):
        raise table.error("r0", f"is missing. {_ONE_FORM}")


def _first_given(table: Table, keys: str) -> str:
    return next(filter(table.has, keys.split()), "")
