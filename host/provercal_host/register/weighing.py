"""The lab file's scales and weights, and the plan of a job that weighs."""

import math
import re

from provercal_core.errors import quoted
from provercal_core.legacy import fields, scales, weights
from provercal_core.legacy.table import Table, folded
from provercal_core.rounding import trimmed
from provercal_host.register.orders import OrderDraft
from provercal_wire.packs import EQUAL_ARM, LOAD_CELLS, SCALE_KINDS
from provercal_wire.plans import ScalePlan

JOB_KEYS = "scale measure_density wall_temperature calibrate_scale calibrate_weights "
_SCALE_KEYS = "kind capacity uncertainty span_uncertainty serial "
_KIND_KEYS = {LOAD_CELLS: "counts_per_kg span_weights", EQUAL_ARM: "standard_density sensitivity"}
_SERIAL = re.compile(r"(\d{3,6}),? *([78][NEO][12])")


def check_weight(table: Table) -> None:
    table.allow("id mass density expanded_uncertainty k certificate due").text("id")
    weights.certified(table)
    table.quantity("density", fields.METAL_DENSITY)
    table.optional_text("certificate")
    table.date("due")


def read_scale(table: Table) -> ScalePlan:
    table.allow(scales.KEYS + _SCALE_KEYS + " ".join(_KIND_KEYS.values()))
    kind = table.choice("kind", list(SCALE_KINDS))
    table.allow(scales.KEYS + _SCALE_KEYS + _KIND_KEYS.get(kind, ""))
    scales.Curve(table)
    table.quantity("span_uncertainty", fields.SHARE)
    table.optional_text("certificate")
    table.date("due")
    serial = _SERIAL.fullmatch(table.optional_text("serial").upper())
    if table.has("serial") and not serial:
        raise table.error("serial", 'must be like "9600 8N1"')
    return ScalePlan(
        id=table.text("id"),
        kind=kind,
        capacity_kg=table.quantity("capacity", fields.MASS),
        division_kg=table.quantity("division", fields.MASS),
        unit=table.unit("capacity", fields.MASS).name,
        uncertainty_kg=table.quantity("uncertainty", fields.MASS),
        baud=int(serial[1]) if serial else 0,
        framing=serial[2] if serial else "",
        counts_per_kg=table.number("counts_per_kg", 1, 1e9) if kind == LOAD_CELLS else 0.0,
        span_weights=[],
        span_kg=0.0,
    )


def plan_weighing(order: OrderDraft, most_weighings: int) -> None:
    job = order.table
    table = _named(job, "scale", [job.text("scale")], order.lab.tables("scale", 100))[0]
    scale, span_u = read_scale(table), table.quantity("span_uncertainty", fields.SHARE)
    order.parts["scale"], order.lists["weight"] = (table, scales.KEYS), []
    if scale["kind"] == LOAD_CELLS:
        scale, span_u = _with_span_check(order, table, scale, span_u)
    elif scale["kind"] == EQUAL_ARM:
        (sensitivity,) = _weights(order, table, "sensitivity", [table.text("sensitivity")])
        standard_density = table.quantity("standard_density", fields.METAL_DENSITY)
        sensitivity_density = sensitivity.quantity("density", fields.METAL_DENSITY)
        order.plan["substitution"] = {
            "standard_density": f"{standard_density:g} kg/m3",
            "sensitivity": f"{1000 * weights.certified(sensitivity)[0]:.10g} g",
            "sensitivity_density": f"{sensitivity_density:g} kg/m3",
        }
    count = job.whole_number("weighings", 1, most_weighings) if job.has("weighings") else 1
    if order.prover.nominal / count > 0.9 * scale["capacity_kg"]:
        load = trimmed(order.prover.nominal / count, table.unit("capacity", fields.MASS), 3)
        raise job.error("scale", f"{scale['id']} is too small for {load} of water and its vessel")
    order.raise_uncertainty("mass", fields.MASS_UNCERTAINTY, scale["uncertainty_kg"])
    order.raise_uncertainty("scale_span", fields.SHARE, span_u)
    order.plan |= {
        "scale": scale,
        "weighings": count,
    }
    order.plan |= {key: job.flag(key) for key in ("measure_density", "wall_temperature")}
    _plan_calibrations(order, scale)


def _with_span_check(
    order: OrderDraft, table: Table, scale: ScalePlan, linearity: float
) -> tuple[ScalePlan, float]:
    """The span is only as good as the weights, and as two readings of them."""
    found = _weights(order, table, "span_weights", table.texts("span_weights", 50))
    in_air = sum(
        weights.certified(each)[0] * (1 - 1.2 / each.quantity("density", fields.METAL_DENSITY))
        for each in found
    )
    if not 0.1 <= in_air / scale["capacity_kg"] <= 1:
        raise table.error("span_weights", "must weigh from a tenth of the capacity to all of it")
    of_weights = sum(weights.certified(each)[1] for each in found)
    span_u = math.hypot(
        linearity, of_weights / in_air, math.sqrt(2) * scale["uncertainty_kg"] / in_air
    )
    names = [each.text("id") for each in found]
    return scale | {"span_weights": names, "span_kg": in_air / scales.CONVENTIONAL}, span_u


def _plan_calibrations(order: OrderDraft, scale: ScalePlan) -> None:
    job, working = order.table, {}
    for key in ("calibrate_weights", "calibrate_scale"):
        if job.has(key) and scale["kind"] == EQUAL_ARM:
            raise job.error(key, "needs a scale that reads in mass")
    for table in job.tables("calibrate_weights", 20):
        name = table.allow("id density standard sensitivity").text("id")
        if (
            any(folded(each.text("id")) == folded(name) for each in order.lab.tables("weight", 100))
            or folded(name) in working
        ):
            raise table.error("id", f"{quoted(name)} is listed already; take its old value out")
        density = table.quantity("density", fields.METAL_DENSITY)
        working[folded(name)] = {"id": name, "density": f"{density:g} kg/m3"} | {
            key: _weights(order, table, key, [table.text(key)])[0].text("id")
            for key in ("standard", "sensitivity")
        }
    names = [
        working[folded(name)]["id"]
        if folded(name) in working
        else _weights(order, job, "calibrate_scale", [name])[0].text("id")
        for name in job.texts("calibrate_scale", 50)
    ]
    if names and not 3 <= len(set(names)) == len(names):
        raise job.error("calibrate_scale", "needs three or more different weights")
    order.plan |= {"calibrate_weights": list(working.values()), "calibrate_scale": names}


def _weights(order: OrderDraft, table: Table, key: str, names: list[str]) -> list[Table]:
    found = _named(table, key, names, order.lab.tables("weight", 100))
    listed = order.lists["weight"]
    listed += [each.data for each in found if all(each.data is not other for other in listed)]
    return found


def _named(table: Table, key: str, names: list[str], among: list[Table]) -> list[Table]:
    return table.listed(key, names, {folded(each.text("id")): each for each in among})
