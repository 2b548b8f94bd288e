"""Each method's plan. A mistake is caught here, in the office, and not in the field."""

from collections.abc import Callable

from provercal_core import units
from provercal_core.legacy import checks, fields, vessels
from provercal_core.legacy.methods.lpg import SAME_PRESSURE_KPA
from provercal_core.legacy.neck import sphere_litres
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import Standards
from provercal_core.rounding import trimmed
from provercal_host.register import weighing
from provercal_host.register.orders import DETAILS, OrderDraft
from provercal_wire.packs import Transducer

_NECK_USED = 0.85  # of the graduated volume, which the additions span at most


def order_for(
    table: Table, lab: Table, standards: Standards, transducer: Transducer | None
) -> OrderDraft:
    known = f"{DETAILS} method prover uncertainty neck "
    table.allow(known + " ".join(keys for _, _, keys in _METHODS.values()))
    planner, runs, keys = _METHODS[table.choice("method", list(_METHODS))]
    order = OrderDraft(table.allow(known + keys), lab, standards, transducer)
    marks = table.quantities("points", order.prover.on_neck, 6) if table.has("points") else []
    runs = max(runs, 3) if marks else runs
    order.plan |= {
        "runs": table.whole_number("runs", 2, 20) if table.has("runs") else runs,
        "contained": table.flag("contained")
        if table.has("contained")
        else planner is _plan_weighing,
        # Only water that is still at its reading can show where the scale was moved to.
        "fixed_scale": table.flag("fixed_scale") or bool(marks) or "fixed_scale" not in keys,
        "marks_l": marks,
    }
    if marks:
        order.prover.require_neck("scale points need a neck scale")
        if max(map(abs, marks)) > 0.04 * order.prover.nominal:
            raise table.error("points", "are readings on the neck, within 4 % of the volume")
    planner(order)
    if table.has("neck"):
        _plan_neck(order, table.table("neck"))
    return order


def _plan_drops(order: OrderDraft) -> None:
    table, prover, drops = order.table, order.prover, []
    prover.require_neck("a transfer is read on the prover's neck")
    for entry in table.tables("drops", checks.MOST_DROPS):
        entry.allow("standard count")
        count = entry.whole_number("count", 1, 1000) if entry.has("count") else 1
        drops += [order.standard_in(entry)] * count
    if not 1 <= len(drops) <= checks.MOST_DROPS:
        raise table.error(
            "drops", f"{len(drops)} are listed; SOP 19 allows 1 to {checks.MOST_DROPS}"
        )
    total = sum(standard.volume for standard in drops)
    if not checks.is_plausible(total, prover.nominal):
        raise table.error(
            "drops",
            f"they add up to {trimmed(total, prover.unit)}, "
            f"and the prover holds {trimmed(prover.nominal, prover.unit)}",
        )
    order.plan["drops"] = [standard.id for standard in drops]


def _plan_lpg(order: OrderDraft) -> None:
    _plan_drops(order)
    order.prover.table.data["emptying"] = vessels.BOTTOM_ZERO
    table = order.table.table("lpg")
    table.allow("working_pressure reference_pressure steps adjust lower_neck_diameter")
    working = table.quantity("working_pressure", fields.TEST_PRESSURE)
    reference = table.quantity("reference_pressure", fields.TEST_PRESSURE, "100 psig")
    named = table.has("reference_pressure")
    unit = table.unit("reference_pressure", fields.TEST_PRESSURE) if named else units.PSIG
    steps = [kpa for half in range(5) if (kpa := reference * half / 2) <= working]
    if table.has("steps"):
        steps = table.quantities("steps", fields.GAUGE_PRESSURE, 20)
    if max(reference, *steps) > working:
        raise table.error("working_pressure", "is below the reference pressure or a step")
    if order.transducer and order.transducer.full_kpa < working:
        raise table.error("working_pressure", "is beyond the transducer, which could give no alarm")
    others = {kpa for kpa in steps if kpa >= SAME_PRESSURE_KPA <= abs(kpa - reference)}
    adjust = table.choice("adjust", ["upper", "lower", "none"], "upper")
    if adjust == "lower" or table.has("lower_neck_diameter"):
        table.quantity("lower_neck_diameter", fields.DIAMETER)
    order.plan |= {
        "working_kpa": working,
        "reference_kpa": reference,
        "steps_kpa": sorted({0.0, reference} | others),
        "pressure_unit": unit.name,
        "adjust": adjust,
    }
    order.parts["lpg"] = table, "working_pressure reference_pressure lower_neck_diameter"


def _plan_reverse(order: OrderDraft) -> None:
    standard, prover = order.standard_in(order.table), order.prover
    if standard.division is None or not checks.is_plausible(standard.volume, prover.nominal):
        raise order.table.error("standard", "must have a neck scale, and hold what the prover does")
    order.plan["drops"] = [standard.id]


def _plan_weighing(order: OrderDraft) -> None:
    weighing.plan_weighing(order, 1)


def _plan_tank(order: OrderDraft) -> None:
    weighing.plan_weighing(order, 20)


def _plan_fills(order: OrderDraft) -> None:
    order.prover.require_neck("weighed fills are read on the prover's neck")
    _plan_tank(order)


def _plan_neck(order: OrderDraft, table: Table) -> None:
    table.allow("standard sphere graduated_volume")
    order.prover.require_neck("there is no neck scale to verify")
    graduated = table.quantity("graduated_volume", order.prover.neck_span)
    if graduated > 0.1 * order.prover.nominal:
        raise table.error("graduated_volume", "must be under a tenth of the prover")
    if (
        not (table.has("standard") or table.has("sphere"))
        and order.table.text("method") == "weighing"
    ):
        order.plan["weighed_neck_l"] = graduated
        return
    if table.has("sphere"):
        diameter = table.allow("sphere graduated_volume").quantity("sphere", fields.DIAMETER)
        plan: dict[str, object]
        litres, plan = sphere_litres(diameter), {"sphere": f"{diameter:.8g} mm"}
    else:
        flask = order.standard_in(table)
        litres, plan = flask.volume, {"standard": flask.id}
    count = int(_NECK_USED * graduated / litres)
    if not 2 <= count <= 20:
        raise table.error("graduated_volume", "must be about 4 or 5 times one addition")
    order.plan["neck"] = plan | {
        "additions": count,
        "addition_l": litres,
        "graduated_volume": f"{graduated!r} L",
    }


# Each method's planner, the runs that it makes unless told otherwise, and its keys in a job.
_METHODS: dict[str, tuple[Callable[[OrderDraft], None], int, str]] = {
    "transfer": (_plan_drops, 2, "drops runs fixed_scale contained points"),
    "lpg": (_plan_lpg, 2, "drops lpg"),
    "reverse-transfer": (_plan_reverse, 5, "standard runs"),
    "weighing": (_plan_weighing, 5, weighing.JOB_KEYS + "runs contained points"),
    "weighed-fills": (
        _plan_fills,
        5,
        weighing.JOB_KEYS + "runs weighings fixed_scale contained points",
    ),
    "weigh-tank": (_plan_tank, 5, weighing.JOB_KEYS + "runs weighings"),
}
