"""Further levels on a run's water: a comparison's scale points, and a neck that is weighed."""

from provercal_core import units
from provercal_firmware.procedures.job import Entries, Job, on_scale
from provercal_firmware.procedures.parts import neck_reading
from provercal_firmware.procedures.parts.masses import Weigher
from provercal_firmware.steps import Confirm, Enter, Event, Procedure, Sides, Where

_NECK_LEVELS = (-0.4, -0.2, 0.2, 0.4)  # of the graduated volume; the runs give the zero


def visit(
    job: Job, where: Where, weigher: Weigher | None = None, full_kg: float = 0.0
) -> Procedure[Entries]:
    """The run's `points`, if the job has any. They are weighed where a `weigher` is given."""
    marks: list[float | None] = list(job.plan.get("marks_l", []))
    levels: list[float] = list(job.plan.get("marks_l", []))
    weighed_neck = job.plan.get("weighed_neck_l", 0.0)
    if weighed_neck and len(job.runs) + 1 >= job.plan["runs"] and not _has_neck_points(job):
        levels += [share * weighed_neck for share in _NECK_LEVELS]
        marks += [None] * len(_NECK_LEVELS)
    points, before = [], [0.0, *levels]
    for number, (level, mark) in enumerate(zip(levels, marks, strict=True), 1):
        at = where.then(f"Point {number} of {len(levels)}")
        point = {} if mark is None else {"mark": _on_the_scale(job, mark)}
        if weigher:
            point |= yield from _weighed(job, at, level, weigher, full_kg)
        else:
            point |= yield from _by_glassware(job, at, level, level - before[number - 1])
        points.append(point)
    return {"points": points} if points else {}


def _has_neck_points(job: Job) -> bool:
    counted = (run for run in job.runs if "excluded" not in run)
    return any("mark" not in point for run in counted for point in run.get("points", []))


def _on_the_scale(job: Job, litres: float) -> str:
    unit = job.prover.reading_unit
    return f"{unit.from_base(litres):.8g} {unit.name}"


def _bring_to(job: Job, where: Where, level: float, text: str) -> Confirm:
    figure = on_scale(job.prover).number(level, signed=True), job.prover.reading_unit.symbol
    return Confirm(
        "to-level",
        where,
        "Bring the level to",
        "Probes out. " + text,
        figure=figure,
        event=Event.WATER,
    )


def _by_glassware(job: Job, where: Where, level: float, rise: float) -> Procedure[Entries]:
    yield _bring_to(job, where, level, "Use glassware.")
    slack = 0.003 * job.prover.nominal + abs(rise) / 10
    most = units.MILLILITRE.from_base(0.1 * job.prover.nominal)
    while True:
        digits = yield Enter(
            "glassware",
            where,
            "How much was it?",
            "Added or taken out, since the last level.",
            entry="glassware",
            unit="mL",
            possible=(-most, most),
            usual=(1000 * (rise - slack), 1000 * (rise + slack)),
            why_unusual="It does not fit the change of level.",
            sides=Sides("Added, or taken out?", "Added", "Taken out"),
        )
        if float(digits):
            return {"removed" if digits.startswith("-") else "added": f"{digits.lstrip('-')} mL"}


def _weighed(
    job: Job, where: Where, level: float, weigher: Weigher, full_kg: float
) -> Procedure[Entries]:
    assert job.prover.division is not None
    yield _bring_to(job, where, level, "Near will do.")
    ask = neck_reading.asking(where, neck_reading.MENISCUS)
    reading = yield from neck_reading.read_prover(job.prover, ask, level, 5 * job.prover.division)
    slack = 0.01 * job.prover.nominal
    text = "Dry outside. Lift it off, and set it down again."
    full, _ = yield from weigher.weigh(
        where, "Weigh the full prover", text, (full_kg + level - slack, full_kg + level + slack)
    )
    return {"reading": reading, "full": full}
