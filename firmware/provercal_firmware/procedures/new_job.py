"""A transfer job for a prover that the office never listed, from what its plate says."""

from provercal_core import units
from provercal_core.legacy import checks, fields, vessels
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Standard
from provercal_core.rounding import trimmed
from provercal_firmware.procedures.job import Entries
from provercal_firmware.steps import Choose, Confirm, Enter, EnterText, Procedure, Where
from provercal_wire.packs import Order, Pack, is_similar

_WHERE = Where("New job")
_EMPTYINGS = {
    vessels.DRAIN: "By its valve",
    vessels.POUR: "Poured by hand",
    vessels.BOTTOM_ZERO: "To a bottom zero",
}
_REFERENCES = {"60 degF": "60 °F", "15 degC": "15 °C", "20 degC": "20 °C", "40 degF": "40 °F"}
_STEELS = {"mild steel": "Mild steel", "stainless": "Stainless steel", "": "As its plate says"}


def new_job(pack: Pack, name: str) -> Procedure[Order]:
    standards = {str(each["id"]): Standard(root(each)) for each in pack.standards}
    labels = {
        key: f"{key}: {trimmed(each.volume, each.unit, 3)}" for key, each in standards.items()
    }
    standard = standards[(yield Choose("new-standard", _WHERE, "Which standard?", options=labels))]
    prover = {"id": (yield EnterText("new-id", _WHERE, "The prover's serial", "As on its plate."))}
    count = yield from _size(standard, prover)
    yield from _steel_and_neck(standard, prover, count * standard.volume)
    unlisted = "The prover was not listed by the office; its details were typed on site."
    details = {"id": name, "place": "field", "deviations": [unlisted]}
    template: Entries = pack.template
    sheet: Entries = template | {"method": "transfer", "job": details, "prover": prover}
    for chart in pack.charted:
        if is_similar(chart["nominal_l"], count * standard.volume):
            sheet["uncertainty"] = sheet["uncertainty"] | chart["uncertainty"]
    plan = {"drops": [standard.id] * count, "runs": 2, "fixed_scale": False}
    return Order(name, sheet, [standard.id], plan)


def _size(standard: Standard, prover: Entries) -> Procedure[int]:
    unit, one = standard.unit, standard.unit.from_base(standard.volume)
    while True:
        possible = (0.9 * one, (checks.MOST_DROPS + 0.3) * one)
        digits = yield Enter(
            "new-nominal", _WHERE, "Its nominal volume", unit=unit.symbol, possible=possible
        )
        count = round(float(digits) / one)
        if checks.is_plausible(count * one, float(digits)):
            prover["nominal"] = f"{digits} {unit.name}"
            return count
        text = f"No whole number of drops from {standard.id} makes {digits} {unit.symbol}."
        yield Confirm("new-unfit", _WHERE, "That will not fill it", text, ok="Type again")


def _steel_and_neck(standard: Standard, prover: Entries, litres: float) -> Procedure[None]:
    customary = units.is_customary(standard.unit)
    unit, degree = (units.CUBIC_INCH, "degF") if customary else (units.MILLILITRE, "degC")
    finest, coarsest = unit.from_base(litres * 1e-5), unit.from_base(litres * 5e-3)
    digits = yield Enter(
        "new-division",
        _WHERE,
        "One division of its neck",
        unit=unit.symbol,
        possible=(finest, coarsest),
    )
    prover["division"] = f"{digits} {unit.name}"
    prover["reference_temperature"] = yield Choose(
        "new-reference", _WHERE, "Reference temperature", options=_REFERENCES
    )
    prover["expansion"] = yield Choose("new-steel", _WHERE, "What is it made of?", options=_STEELS)
    if prover["expansion"]:
        prover["material"] = _STEELS[prover["expansion"]]
    else:
        per_degree = fields.EXPANSION.kind.named("ppm/" + degree)
        text = "Cubical. 0.0000265 is 26.5."
        digits = yield Enter(
            "new-expansion",
            _WHERE,
            "Its expansion",
            text,
            unit=per_degree.symbol,
            possible=(2, 200),
            usual=(15, 55),
        )
        prover["expansion"] = f"{digits} {per_degree.name}"
    prover["emptying"] = yield Choose(
        "new-emptying", _WHERE, "How is it emptied?", options=_EMPTYINGS
    )
    digits = yield Enter(
        "new-tolerance",
        _WHERE,
        "Its tolerance",
        "Zero if there is none.",
        unit="%",
        possible=(0, 2),
    )
    if float(digits):
        prover["tolerance"] = f"{digits} %"
