"""Sets up the weighing scale. Calibrates working weights and the scale (SP 250-72 appendix A)."""

import copy
from functools import partial

from provercal_core import SheetError, units
from provercal_core.calculation import read_sheet
from provercal_core.models.context import ModelContext
from provercal_core.models.weighing_scale import ScaleModel
from provercal_core.rounding import Rounding, amount
from provercal_core.schema.job import Air
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import read_alone
from provercal_core.schema.weighing import (
    METAL_DENSITY,
    GravimetricSheet,
    ScaleCalibration,
    ScaleLoad,
    ScaleReading,
    WeighingScale,
    Weight,
    WeightSubstitution,
)
from provercal_firmware.procedures.job import GravimetricJob
from provercal_firmware.procedures.parts import air
from provercal_firmware.procedures.parts.weigher import KILOGRAM, Weigher
from provercal_firmware.steps import Choose, Confirm, Procedure, Restart, Where
from provercal_wire.packs import LOAD_CELLS
from provercal_wire.plans import WorkingWeightPlan

_GRAM = units.MASS.named("g")


def prepare(job: GravimetricJob, weigher: Weigher) -> Procedure[None]:
    """Have the scale set up, and make each calibration that the plan asks for."""
    text = f"{weigher.scale['id']}: level, warmed up, out of the wind, and empty."
    yield Confirm("scale", Where("Scale"), "Set up the scale", text)
    yield from weigher.check_span(Where("Scale › Span"))
    for plan in job.plan.get("calibrate_weights", []):
        yield from job.restartable(partial(_calibrate_weight, job, weigher, plan))
    if job.plan.get("calibrate_scale"):
        yield from job.restartable(partial(_calibrate_scale, job, weigher))


def _calibrate_weight(
    job: GravimetricJob, weigher: Weigher, plan: WorkingWeightPlan
) -> Procedure[None]:
    """Find a working weight's mass by double substitution, and add the weight to the sheet."""
    name, where = plan["id"], Where(f"Weight {plan['id']}", restart="this weight")
    by_id = {weight.id: weight for weight in job.sheet.weight}
    standard, sensitivity = by_id[plan["standard"]], by_id[plan["sensitivity"]]
    assert standard.mass and sensitivity.mass  # the office lists only certified weights here
    room = yield from air.observe(job, where)
    observations = []
    for load in ([standard.id], [name], [name, sensitivity.id], [standard.id, sensitivity.id]):
        how = "Only add to it." if load == [name, sensitivity.id] else "Clear it and zero it first."
        observations.append(float((yield from _read_load(job, weigher, where, load, how))))
    substitution = WeightSubstitution(
        air=room,
        standard=standard.mass,
        standard_density=standard.density,
        standard_uncertainty=Quantity.of(f"{standard.certified()[1]:.3g}", KILOGRAM),
        sensitivity=sensitivity.mass,
        sensitivity_density=sensitivity.density,
        reading_sd=Quantity.of(f"{weigher.scale['uncertainty_kg']:.3g}", KILOGRAM),
        observations=observations,
    )
    density = read_alone(METAL_DENSITY, plan["density"])
    draft = copy.copy(job.sheet)
    draft.weight = [*draft.weight, Weight(id=name, density=density, substitution=substitution)]
    found = (yield from _model_or_restart(draft, where)).weights[-1].calibration
    assert found
    shown = Rounding(KILOGRAM, found["expanded_uncertainty_kg"])
    rows = (
        ("Mass", shown.text(found["mass_kg"])),
        ("Uncertainty", "±" + amount(found["expanded_uncertainty_kg"], _GRAM)),
    )
    yield Confirm("weight-result", where, f"{name} is calibrated", "Empty the scale.", rows=rows)
    job.sheet.weight = draft.weight


def _calibrate_scale(job: GravimetricJob, weigher: Weigher) -> Procedure[None]:
    """Load the scale up and down with weights. The fit replaces its certificate's corrections."""
    names = job.plan["calibrate_scale"]
    where = Where("Scale › Calibrate", restart="the calibration")
    first_air = yield from air.observe(job, where)
    loads = []
    for count, how in [
        *((count, "Add each near the middle.") for count in range(len(names) + 1)),
        # Coming at each load from below keeps hysteresis out.
        *((count, "Take two off, and put one back.") for count in range(len(names) - 1, 0, -1)),
    ]:
        digits = yield from _read_load(job, weigher, where, names[:count], how)
        loads.append(ScaleLoad(weights=names[:count], reading=Quantity.of(digits, weigher.unit)))
    last_air = yield from air.observe(job, where)
    draft = copy.copy(job.sheet)
    draft.scale = _without_certified_curve(job.sheet.scale)
    draft.scale.calibration = ScaleCalibration(air=_mean_air(first_air, last_air), loads=loads)
    fit = (yield from _model_or_restart(draft, where)).fit
    assert fit
    residuals, span = amount(fit["residual_sd_kg"], _GRAM), 100 * fit["span_uncertainty"]
    title, text = "The scale is calibrated", f"Residuals {residuals}; span ±{span:.4f} %."
    options = {"use": "Use it; empty the scale", "again": "Repeat the calibration"}
    if (yield from Choose("scale-result", where, title, text, options=options)) == "again":
        raise Restart
    job.sheet.scale = draft.scale
    # The fit now gives the span's uncertainty. Load cells stay only as good as their span checks.
    if weigher.scale["kind"] != LOAD_CELLS:
        del job.sheet.uncertainty.scale_span


def _without_certified_curve(scale: WeighingScale) -> WeighingScale:
    bare = copy.copy(scale)
    if bare.is_given("polynomial"):
        del bare.polynomial
    if bare.is_given("corrections"):
        del bare.corrections
    return bare


def _read_load(
    job: GravimetricJob, weigher: Weigher, where: Where, names: list[str], how: str
) -> Procedure[str]:
    """Have these weights put on the scale. Return its reading's digits, in the scale's unit."""
    listed = ", ".join(names) if len(names) <= 6 else f"{names[0]} to {names[-1]}"
    title = "Load the scale" if names else "Empty the scale"
    while True:
        yield Confirm("weights", where, title, f"On it: {listed}.\n{how}" if names else "")
        if weighed := (yield from weigher.read(where)):
            if isinstance(weighed.weighing, ScaleReading):
                text = "Readings in the calibration of the scale or a weight were typed."
                job.note_deviation(text)
            return weigher.digits(weighed.kg)


def _model_or_restart(draft: GravimetricSheet, where: Where) -> Procedure[ScaleModel]:
    """Return the core's model of the scale and its weights. If the core refuses them, restart."""
    try:
        checked = read_sheet(draft.to_json())  # only reading checks a table's limits
        assert isinstance(checked, GravimetricSheet)
        return ScaleModel(checked, ModelContext(checked))
    except SheetError:
        text = "The readings do not fit the weights. Was each load as listed?"
    yield Confirm("loads-refused", where, "It must be repeated", text, ok="Repeat")
    raise Restart


def _mean_air(before: Air, after: Air) -> Air:
    return Air(
        temperature=_mean(before.temperature, after.temperature),
        pressure=_mean(before.pressure, after.pressure),
        humidity=_mean(before.humidity, after.humidity),
    )


def _mean(first: Quantity | None, second: Quantity | None) -> Quantity:
    assert first and second  # the crew types whatever the sensors do not give
    return Quantity.of(f"{first.unit.from_base((first.value + second.value) / 2):.2f}", first.unit)
