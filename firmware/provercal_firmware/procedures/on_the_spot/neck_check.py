"""Asks whether the neck scale is to be verified, and with what."""

from collections.abc import Sequence

from provercal_core import units
from provercal_core.rounding import trimmed
from provercal_core.schema.neck import sphere_litres
from provercal_core.schema.vessels import Prover, Standard
from provercal_firmware.procedures.on_the_spot import NEW_JOB
from provercal_firmware.procedures.on_the_spot.nameplate import volume_or_share
from provercal_firmware.steps import Choose, Enter, Procedure, UnfitAnswer
from provercal_wire import planning
from provercal_wire.plans import NeckPlan

_UNFIT = "That cannot check it"


def plan_neck(prover: Prover, standards: Sequence[Standard]) -> Procedure[NeckPlan | None]:
    """Return the plan of the neck check, or None if there is to be none."""
    longest_l = planning.LONGEST_NECK * prover.nominal.value
    flasks = {each.id: each for each in standards if 2 * each.volume.value < longest_l}
    options = {"no": "No", "spheres": "Yes, with spheres"}
    options |= {"flask": "Yes, with a flask"} if flasks else {}
    how = yield from Choose("new-neck", NEW_JOB, "Check its neck scale?", options=options)
    if how == "no":
        return None
    assert prover.division is not None
    span = yield from volume_or_share(
        "new-neck-span",
        "Its whole scale, end to end",
        prover.division.unit,
        prover.nominal,
        possible=(0.001, planning.LONGEST_NECK),
        usual=(0.005, planning.LONGEST_NECK),
    )
    if how == "flask":
        options = {n: f"{n}: {trimmed(f.volume.value, f.unit, 3)}" for n, f in flasks.items()}
        name = yield from Choose("new-flask", NEW_JOB, "Which flask?", options=options)
        plan = planning.neck_by_flask(prover.litres(span), name, flasks[name].volume.value)
    else:
        unit = units.INCH if units.is_customary(prover.unit) else units.MILLIMETRE
        possible = unit.from_base(5.0), unit.from_base(500.0)
        digits = yield from Enter(
            "new-sphere", NEW_JOB, "A sphere's diameter", unit=unit.symbol, possible=possible
        )
        diameter = unit.to_base(float(digits))
        plan = planning.neck_by_spheres(prover.litres(span), diameter, sphere_litres(diameter))
    if plan is None:
        raise UnfitAnswer(_UNFIT, "The whole scale must hold about 4 or 5 additions.")
    return plan
