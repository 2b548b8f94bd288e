"""Working weights and the scale itself, as SP 250-72 appendix A calibrates them."""

from functools import partial

from provercal_core import SheetError
from provercal_core.legacy import fields
from provercal_core.legacy.scales import Scale
from provercal_core.legacy.table import root
from provercal_core.legacy.weights import certified
from provercal_core.rounding import Rounding, amount
from provercal_core.units import MASS
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import air
from provercal_firmware.procedures.parts.masses import Weigher
from provercal_firmware.steps import Choose, Confirm, Procedure, Restart, Where
from provercal_wire.packs import LOAD_CELLS

_GRAM = MASS.named("g")


def prepare_scale(job: Job, weigher: Weigher) -> Procedure[None]:
    text = f"{weigher.scale['id']}: level, warmed up, out of the wind, and empty."
    yield Confirm("scale", Where("Scale"), "Set up the scale", text)
    yield from weigher.check_span(Where("Scale › Span"))
    for order in job.plan.get("calibrate_weights", []):
        yield from job.restartable(partial(_calibrate_weight, job, weigher, order))
    if job.plan.get("calibrate_scale"):
        yield from job.restartable(partial(_calibrate_scale, job, weigher))


def _calibrate_weight(job: Job, weigher: Weigher, order: Entries) -> Procedure[None]:
    name, standard, sensitivity = order["id"], order["standard"], order["sensitivity"]
    where = Where(f"Weight {name}", restart="this weight")
    by_id = {weight["id"]: weight for weight in job.sheet["weight"]}
    reference = root(by_id[standard])
    substitution = {
        "air": (yield from air.observe_air(job, where)),
        "standard": by_id[standard]["mass"],
        "standard_density": by_id[standard]["density"],
        "standard_uncertainty": f"{certified(reference)[1]:.3g} kg",
        "sensitivity": by_id[sensitivity]["mass"],
        "sensitivity_density": by_id[sensitivity]["density"],
        "reading_sd": f"{weigher.scale['uncertainty_kg']:.3g} kg",
        "observations": [],
    }
    for load in ([standard], [name], [name, sensitivity], [standard, sensitivity]):
        how = "Only add to it." if load == [name, sensitivity] else "Clear it and zero it first."
        reading, _ = yield from _read_load(weigher, where, load, how)
        substitution["observations"].append(float(reading.split()[0]))
    weight = {"id": name, "density": order["density"], "substitution": substitution}
    scale = yield from _parsed(job, where, {"weight": [*job.sheet["weight"], weight]})
    found = scale.weights[-1].calibration
    shown = Rounding(MASS.named("kg"), found["expanded_uncertainty_kg"])
    rows = (
        ("Mass", shown.text(found["mass_kg"])),
        ("Uncertainty", "±" + amount(found["expanded_uncertainty_kg"], _GRAM)),
    )
    yield Confirm("weight-result", where, f"{name} is calibrated", "Empty the scale.", rows=rows)
    job.sheet["weight"].append(weight)


def _calibrate_scale(job: Job, weigher: Weigher) -> Procedure[None]:
    names = job.plan["calibrate_scale"]
    where = Where("Scale › Calibrate", restart="the calibration")
    first_air = yield from air.observe_air(job, where)
    loads = []
    for count, how in [
        *((count, "Add each near the middle.") for count in range(len(names) + 1)),
        # Coming at each load from below keeps hysteresis out.
        *((count, "Take two off, and put one back.") for count in range(len(names) - 1, 0, -1)),
    ]:
        reading, _ = yield from _read_load(weigher, where, names[:count], how)
        loads.append({"weights": names[:count], "reading": reading})
    calibration = {
        "air": _mean_air(first_air, (yield from air.observe_air(job, where))),
        "loads": loads,
    }
    table = {
        key: value
        for key, value in job.sheet["scale"].items()
        if key not in ("polynomial", "corrections")
    }
    table["calibration"] = calibration
    fit = (yield from _parsed(job, where, {"scale": table})).fit
    residuals, span = amount(fit["residual_sd_kg"], _GRAM), 100 * fit["span_uncertainty"]
    text = f"Residuals {residuals}; span ±{span:.4f} %."
    options = {"use": "Use it; empty the scale", "again": "Repeat the calibration"}
    choice = yield Choose("scale-result", where, "The scale is calibrated", text, options=options)
    if choice == "again":
        raise Restart
    job.sheet["scale"] = table
    if weigher.scale["kind"] != LOAD_CELLS:  # whose span stays only as good as its checks
        del job.sheet["uncertainty"]["scale_span"]


def _read_load(
    weigher: Weigher, where: Where, names: list[str], how: str
) -> Procedure[tuple[str, float]]:
    listed = ", ".join(names) if len(names) <= 6 else f"{names[0]} to {names[-1]}"
    while True:
        yield Confirm(
            "weights",
            where,
            "Load the scale" if names else "Empty the scale",
            f"On it: {listed}.\n{how}" if names else "",
        )
        if taken := (yield from weigher.read(where)):
            entry, kg = taken
            if isinstance(entry, dict):
                weigher.job.note_deviation(
                    "Readings in the calibration of the scale or a weight were typed."
                )
            return weigher.text(kg), kg


def _parsed(job: Job, where: Where, parts: Entries) -> Procedure[Scale]:
    """The scale as the core reads it. Readings that it refuses are taken again."""
    try:
        return Scale(job.parsed(**parts))
    except SheetError:
        text = "The readings do not fit the weights. Was each load as listed?"
    yield Confirm("loads-refused", where, "It must be repeated", text, ok="Repeat")
    raise Restart


def _mean_air(before: Entries, after: Entries) -> Entries:
    mean = {}
    for key, field in (
        ("temperature", fields.AIR_TEMPERATURE),
        ("pressure", fields.AIR_PRESSURE),
        ("humidity", fields.HUMIDITY),
    ):
        unit = root(before).unit(key, field)
        value = (root(before).quantity(key, field) + root(after).quantity(key, field)) / 2
        mean[key] = f"{unit.from_base(value):.2f} {unit.name}"
    return mean
