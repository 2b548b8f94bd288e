"""The arithmetic of a job's plan. The office and a controller both plan jobs with it."""

from collections.abc import Sequence

from provercal_wire.plans import NeckPlan

LONGEST_NECK = 0.1  # the share of a prover's volume that its whole neck scale may hold
_NECK_USED = 0.85  # the share of that scale that the additions may span
_FEWEST_ADDITIONS, _MOST_ADDITIONS = 2, 20


def pressure_steps(
    reference_kpa: float, working_kpa: float, same_kpa: float, listed_kpa: Sequence[float] = ()
) -> list[float]:
    """Return an LPG job's pressures in rising order, with zero and the reference among them.

    Unless some are listed, they are each half of the reference pressure, up to twice that or the
    working pressure. One that is within `same_kpa` of zero or of the reference is left out.
    """
    usual = [kpa for half in range(5) if (kpa := reference_kpa * half / 2) <= working_kpa]
    others = {kpa for kpa in listed_kpa or usual if min(kpa, abs(kpa - reference_kpa)) >= same_kpa}
    return sorted({0.0, reference_kpa} | others)


def neck_by_flask(graduated_l: float, flask: str, flask_l: float) -> NeckPlan | None:
    """Plan a neck check with a flask. Return None if it is too large or too small for the scale."""
    plan = _additions(graduated_l, flask_l)
    if plan:
        plan["standard"] = flask
    return plan


def neck_by_spheres(graduated_l: float, diameter_mm: float, sphere_l: float) -> NeckPlan | None:
    """Plan a neck check with spheres. Return None if they are too large or too small."""
    plan = _additions(graduated_l, sphere_l)
    if plan:
        plan["sphere"] = f"{diameter_mm:.8g} mm"
    return plan


def _additions(graduated_l: float, addition_l: float) -> NeckPlan | None:
    count = int(_NECK_USED * graduated_l / addition_l)
    if not _FEWEST_ADDITIONS <= count <= _MOST_ADDITIONS:
        return None
    return {"additions": count, "addition_l": addition_l, "graduated_volume": f"{graduated_l!r} L"}
