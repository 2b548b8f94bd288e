"""Measures further levels on a run's water: planned scale points, and a neck that is weighed.

Each function returns a run's `points`. No points are `()`, which leaves the key off the sheet.
"""

from collections.abc import Sequence

from provercal_core import units
from provercal_core.methods.weighing import WeighedPoint
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.runs import ScalePoint
from provercal_firmware.procedures.job import GravimetricJob, Job, division_of, neck_rounding
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.procedures.parts.weigher import Weigher
from provercal_firmware.steps import Confirm, Enter, Procedure, RigEvent, Sides, Where

_NECK_LEVELS = (-0.4, -0.2, 0.2, 0.4)  # of the graduated volume; the runs give the zero


def by_glassware(job: Job, where: Where) -> Procedure[Sequence[ScalePoint]]:
    """Have the level brought to each planned mark, and ask how much water that took."""
    marks, points, before = job.plan.get("marks_l", []), [], 0.0
    for number, level in enumerate(marks, 1):
        at = where.then(f"Point {number} of {len(marks)}")
        yield _bring_level_to(job, at, level, "Use glassware.")
        digits = yield from _millilitres_added(job, at, level - before)
        mark, amount = _as_mark(job, level), Quantity.of(digits.lstrip("-"), units.MILLILITRE)
        if float(digits) > 0:
            points.append(ScalePoint(mark=mark, added=amount))
        else:
            points.append(ScalePoint(mark=mark, removed=amount))
        before = level
    return points or ()


def by_weighing(
    job: GravimetricJob, where: Where, weigher: Weigher, full_kg: float
) -> Procedure[Sequence[WeighedPoint]]:
    """Read and weigh the prover near each planned mark, and near each level of a weighed neck."""
    marks = job.plan.get("marks_l", [])
    levels, points, slack = marks + _neck_levels_due(job), [], 0.01 * job.nominal_l
    for number, level in enumerate(levels, 1):
        at = where.then(f"Point {number} of {len(levels)}")
        yield _bring_level_to(job, at, level, "Near will do.")
        question = neck_reading.prover_question(at, neck_reading.MENISCUS)
        near = 5 * division_of(job.prover)
        reading = yield from neck_reading.read_prover(job.prover, question, level, near)
        text = "Dry outside. Lift it off, and set it down again."
        usual = full_kg + level - slack, full_kg + level + slack
        full, _ = yield from weigher.weigh(at, "Weigh the full prover", text, usual)
        mark = _as_mark(job, level) if number <= len(marks) else None
        points.append(WeighedPoint(mark=mark, reading=reading, full=full))
    return points or ()


def _neck_levels_due(job: GravimetricJob) -> list[float]:
    """The neck is weighed in the last planned run, and again if that run is set aside."""
    graduated = job.plan.get("weighed_neck_l", 0.0)
    is_done = any(not point.mark for run in job.runs if not run.excluded for point in run.points)
    if not graduated or is_done or len(job.runs) + 1 < job.plan["runs"]:
        return []
    return [share * graduated for share in _NECK_LEVELS]


def _as_mark(job: Job, litres: float) -> VolumeOrShare:
    unit = job.prover.reading_unit
    return VolumeOrShare.of(f"{unit.from_base(litres):.8g}", unit)


def _bring_level_to(job: Job, where: Where, level: float, how: str) -> Confirm:
    figure = neck_rounding(job.prover).number(level, signed=True), job.prover.reading_unit.symbol
    title, text = "Bring the level to", "Probes out. " + how
    return Confirm("to-level", where, title, text, figure=figure, event=RigEvent.WATER)


def _millilitres_added(job: Job, where: Where, rise: float) -> Procedure[str]:
    """Return the typed digits, which are never zero. They are negative for water taken out."""
    slack = 0.003 * job.nominal_l + abs(rise) / 10
    most = units.MILLILITRE.from_base(0.1 * job.nominal_l)
    while True:
        digits = yield from Enter(
            "glassware",
            where,
            "How much was it?",
            "Added or taken out, since the last level.",
            entry_name="glassware",
            unit="mL",
            possible=(-most, most),
            usual=(1000 * (rise - slack), 1000 * (rise + slack)),
            why_unusual="It does not fit the change of level.",
            sides=Sides("Added, or taken out?", "Added", "Taken out"),
        )
        if float(digits):
            return digits
