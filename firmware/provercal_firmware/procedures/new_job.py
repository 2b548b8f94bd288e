"""Makes a transfer job for a prover that the office has not listed. The crew types its plate."""

from provercal_core import units
from provercal_core.methods.transfer import MOST_DROPS
from provercal_core.results import checks
from provercal_core.rounding import trimmed
from provercal_core.schema import quantities, vessels
from provercal_core.schema.job import JobDetails
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover, Standard
from provercal_firmware.steps import Choose, Confirm, Enter, EnterText, Procedure, Where
from provercal_wire import json_bytes
from provercal_wire.packs import Order, Pack, is_similar
from provercal_wire.plans import TransferPlan

_WHERE = Where("New job")
_EMPTYINGS = {
    vessels.DRAIN: "By its valve",
    vessels.POUR: "Poured by hand",
    vessels.BOTTOM_ZERO: "To a bottom zero",
}
_REFERENCES = {"60 degF": "60 °F", "15 degC": "15 °C", "20 degC": "20 °C", "40 degF": "40 °F"}
_STEELS = {"mild steel": "Mild steel", "stainless": "Stainless steel", "": "As its plate says"}
_UNLISTED = "The prover was not listed by the office; its details were typed on site."


def new_job(pack: Pack, job_id: str) -> Procedure[Order]:
    """Ask for the standard and the prover's details. Return an order like one of the office's."""
    standard = yield from _choose_standard(pack)
    serial = yield from EnterText("new-id", _WHERE, "The prover's serial", "As on its plate.")
    nominal, drops = yield from _nominal_volume(standard)
    litres = drops * standard.volume.value
    prover = yield from _rest_of_the_plate(serial, nominal, litres)
    details = JobDetails(id=job_id, place="field", deviations=[_UNLISTED])
    sheet = pack.template | {"method": "transfer", "job": details.to_json(), "prover": prover}
    for chart in pack.charted:
        if is_similar(chart["nominal_l"], litres):
            stated = json_bytes.take(sheet, "uncertainty", dict)
            sheet["uncertainty"] = {**stated, **chart["uncertainty"]}
    plan = TransferPlan(drops=[standard.id] * drops, runs=2, fixed_scale=False)
    return Order(job_id, sheet, [standard.id], plan)


def _choose_standard(pack: Pack) -> Procedure[Standard]:
    listed = [read_alone(Standard, each) for each in pack.standards]
    labels = {each.id: f"{each.id}: {trimmed(each.volume.value, each.unit, 3)}" for each in listed}
    chosen = yield from Choose("new-standard", _WHERE, "Which standard?", options=labels)
    return next(each for each in listed if each.id == chosen)


def _nominal_volume(standard: Standard) -> Procedure[tuple[Quantity, int]]:
    """Return the prover's nominal volume, and the number of drops that fill it."""
    unit, one_drop = standard.unit, standard.unit.from_base(standard.volume.value)
    possible = (0.9 * one_drop, (MOST_DROPS + 0.3) * one_drop)
    while True:
        digits = yield from Enter(
            "new-nominal", _WHERE, "Its nominal volume", unit=unit.symbol, possible=possible
        )
        drops = round(float(digits) / one_drop)
        if checks.is_plausible(drops * one_drop, float(digits)):
            return Quantity.of(digits, unit), drops
        text = f"No whole number of drops from {standard.id} makes {digits} {unit.symbol}."
        yield Confirm("new-unfit", _WHERE, "That will not fill it", text, ok="Type again")


def _rest_of_the_plate(
    serial: str, nominal: Quantity, litres: float
) -> Procedure[dict[str, object]]:
    """Return the `[prover]` table of the order's sheet, as JSON."""
    customary = units.is_customary(nominal.unit)
    division = yield from _division(units.CUBIC_INCH if customary else units.MILLILITRE, litres)
    title = "Reference temperature"
    reference = yield from Choose("new-reference", _WHERE, title, options=_REFERENCES)
    steel = yield from Choose("new-steel", _WHERE, "What is it made of?", options=_STEELS)
    expansion = steel or (yield from _expansion("ppm/degF" if customary else "ppm/degC"))
    emptying = yield from Choose("new-emptying", _WHERE, "How is it emptied?", options=_EMPTYINGS)
    text = "Zero if there is none."
    percent = yield from Enter(
        "new-tolerance", _WHERE, "Its tolerance", text, unit="%", possible=(0, 2)
    )
    prover = Prover(
        id=serial,
        nominal=nominal,
        division=division,
        reference_temperature=read_alone(quantities.REFERENCE_TEMPERATURE, reference),
        expansion=read_alone(vessels.EXPANSION, expansion),
        material=_STEELS[steel] if steel else "",
        tolerance=VolumeOrShare.of(percent, units.PERCENT) if float(percent) else None,
    )
    # These two are written as the crew gave them, even a steel's name or the default emptying.
    return prover.to_json() | {"expansion": expansion, "emptying": emptying}


def _division(unit: units.Unit, litres: float) -> Procedure[VolumeOrShare]:
    possible = unit.from_base(litres * 1e-5), unit.from_base(litres * 5e-3)
    digits = yield from Enter(
        "new-division", _WHERE, "One division of its neck", unit=unit.symbol, possible=possible
    )
    return VolumeOrShare.of(digits, unit)


def _expansion(unit_name: str) -> Procedure[str]:
    """Return the expansion coefficient on the plate, as a sheet writes it."""
    digits = yield from Enter(
        "new-expansion",
        _WHERE,
        "Its expansion",
        "Cubical. 0.0000265 is 26.5.",
        unit=units.EXPANSION.named(unit_name).symbol,
        possible=(2, 200),
        usual=(15, 55),
    )
    return f"{digits} {unit_name}"
