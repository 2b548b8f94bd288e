"""Decides which empty boxes a prefilled form can do without, and the units of its necks."""

from collections.abc import Mapping, Sequence

from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import BOTTOM_ZERO, POUR, Prover, Standard, Vessel
from provercal_host.forms.layout import MethodForm

_OF_THE_PROVERS_NECK = (
    *("run.reading", "run.adjusted_reading", "run.points.mark", "run.points.reading"),
    *("neck.start", "neck.additions.reading", "lpg.as_found_readings", "lpg.readings.reading"),
)
_OF_A_STANDARDS_NECK = ("run.drops.reading", "run.received.reading")
# The register supplies these, or they are too rare to take room.
_NEVER_NEEDED = (
    *("lab", "formulas"),
    *(f"uncertainty.{key}" for key in Uncertainties.KEYS if key != "reading_per_division"),
    *("job.remarks", "job.notes", "job.far_from_nominal_confirmed"),
)
_LARGEST_HAND_HELD_L = 40  # one thermometer serves for a measure of up to 10 gal


def unneeded_paths(
    form: MethodForm,
    values: Mapping[str, str],
    prover: Prover | None,
    standards: Sequence[Standard],
) -> set[str]:
    """Return the paths to leave out where they are empty. `standards` are those of the runs."""
    paths = set(_NEVER_NEEDED)
    if "run.air.density" not in form.requests:  # only a weighing needs the air of each run
        paths.add("run.air")
    if "job.customer" in values:
        paths |= {"job.customer_address", "job.decision_rule"}
    if "scale.id" in values:
        paths |= {"scale.certificate", "scale.due", "scale.polynomial", "weight"}
    if standards:
        paths.add("standard")
        if not any(each.division for each in standards):
            paths.update(_OF_A_STANDARDS_NECK)
        if not any(each.emptying == POUR for each in standards):
            paths.add("run.drops.pour_time")
    return paths | (_unneeded_for(prover, "lpg.reference_pressure" in values) if prover else set())


def _unneeded_for(prover: Prover, has_lower_neck: bool) -> set[str]:
    paths = {f"prover.{key}" for key in Prover.KEYS if key != "condition"}
    if not prover.division:
        paths |= {"run.reading", "run.adjusted_reading", "run.adjusted_excluded"}
    if prover.emptying != BOTTOM_ZERO and not has_lower_neck:
        paths.add("run.refilled_to_zero")
    if prover.nominal.value <= _LARGEST_HAND_HELD_L:
        paths |= {"run.temperature.2", "run.temperature.3", "job.seals.2"}
    return paths


def neck_units(prover: Prover | None, standards: Sequence[Standard]) -> dict[str, str]:
    """Return the unit of each neck reading whose vessel is known to have a neck scale."""
    units: dict[str, str] = {}
    if unit := _unit_of([prover] if prover else []):
        units |= dict.fromkeys(_OF_THE_PROVERS_NECK, unit)
    if unit := _unit_of(standards):
        units |= dict.fromkeys(_OF_A_STANDARDS_NECK, unit)
    return units


def _unit_of(vessels: Sequence[Vessel]) -> str:
    """The unit of the vessels' necks, or "" unless they all have a neck in one unit."""
    symbols = {each.division.unit.symbol if each.division else "" for each in vessels}
    return symbols.pop() if len(symbols) == 1 else ""
