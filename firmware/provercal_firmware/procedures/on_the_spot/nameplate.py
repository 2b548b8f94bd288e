"""Asks what a prover's nameplate says, in the plate's own units."""

from provercal_core import units
from provercal_core.schema import quantities, vessels
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_core.units import PERCENT, Unit
from provercal_firmware.procedures.on_the_spot import NEW_JOB
from provercal_firmware.steps import Choose, Enter, Procedure

_VOLUME_UNITS = ("gal", "L", "imp gal", "bbl", "m3", "mL", "in3")
_NECK_UNITS = ("in3", "mL", "%", "gal", "L", "imp gal")
_SMALLEST_L, _LARGEST_L = 0.1, 100_000.0
_EMPTYINGS = {
    vessels.DRAIN: "By its valve",
    vessels.POUR: "Poured by hand",
    vessels.BOTTOM_ZERO: "To a bottom zero",
}
_REFERENCES = {"60 degF": "60 °F", "15 degC": "15 °C", "20 degC": "20 °C", "40 degF": "40 °F"}
_STEELS = {"mild steel": "Mild steel", "stainless": "Stainless steel", "": "As its plate says"}


def nominal_volume() -> Procedure[Quantity]:
    options = {name: units.VOLUME.named(name).symbol for name in _VOLUME_UNITS}
    unit = units.VOLUME.named(
        (yield from Choose("new-unit", NEW_JOB, "The unit of its volume", options=options))
    )
    possible = unit.from_base(_SMALLEST_L), unit.from_base(_LARGEST_L)
    digits = yield from Enter(
        "new-nominal", NEW_JOB, "Its nominal volume", unit=unit.symbol, possible=possible
    )
    return Quantity.of(digits, unit)


def rest_of_the_plate(serial: str, nominal: Quantity, emptying: str) -> Procedure[Prover]:
    """`emptying` is "" unless the method decides it."""
    division = yield from _division(nominal)
    title = "Reference temperature"
    reference = yield from Choose("new-reference", NEW_JOB, title, options=_REFERENCES)
    steel = yield from Choose("new-steel", NEW_JOB, "What is it made of?", options=_STEELS)
    expansion = steel or (yield from _expansion())
    emptying = emptying or (
        yield from Choose("new-emptying", NEW_JOB, "How is it emptied?", options=_EMPTYINGS)
    )
    return Prover(
        id=serial,
        nominal=nominal,
        division=division,
        reference_temperature=read_alone(quantities.REFERENCE_TEMPERATURE, reference),
        expansion=read_alone(vessels.EXPANSION, expansion),
        material=_STEELS[steel] if steel else "",
        emptying=emptying,
        tolerance=(yield from _tolerance(nominal, division.unit)),
    )


def volume_or_share(
    name: str,
    title: str,
    unit: Unit,
    nominal: Quantity,
    possible: tuple[float, float],
    usual: tuple[float, float],
) -> Procedure[VolumeOrShare]:
    """Ask for a volume in a unit that may be %. Its limits are shares of the nominal volume."""
    whole = unit.from_base(1.0 if unit is PERCENT else nominal.value)
    digits = yield from Enter(
        name,
        NEW_JOB,
        title,
        unit=unit.symbol,
        possible=(possible[0] * whole, possible[1] * whole),
        usual=(usual[0] * whole, usual[1] * whole),
    )
    return VolumeOrShare.of(digits, unit)


def _division(nominal: Quantity) -> Procedure[VolumeOrShare]:
    options = {name: units.NECK_SCALE.named(name).symbol for name in _NECK_UNITS}
    name = yield from Choose("new-neck-unit", NEW_JOB, "The unit of its neck", options=options)
    unit, title = units.NECK_SCALE.named(name), "One division of its neck"
    return (
        yield from volume_or_share("new-division", title, unit, nominal, (1e-5, 5e-3), (2e-5, 2e-3))
    )


def _tolerance(nominal: Quantity, neck_unit: Unit) -> Procedure[VolumeOrShare | None]:
    options = {unit.name: f"In {unit.symbol}" for unit in (PERCENT, neck_unit, nominal.unit)}
    options[""] = "It has none"
    name = yield from Choose("new-tolerance-unit", NEW_JOB, "Its tolerance is", options=options)
    if not name:
        return None
    unit, title = units.NECK_SCALE.named(name), "Its tolerance"
    return (
        yield from volume_or_share(
            "new-tolerance", title, unit, nominal, (1e-5, 0.02), (9e-5, 6e-3)
        )
    )


def _expansion() -> Procedure[str]:
    """Return the expansion coefficient on the plate, as a sheet writes it."""
    options = {"ppm/degF": "Per °F", "ppm/degC": "Per °C"}
    name = yield from Choose("new-expansion-unit", NEW_JOB, "Its expansion is", options=options)
    digits = yield from Enter(
        "new-expansion",
        NEW_JOB,
        "Its expansion",
        "Cubical. 0.0000265 is 26.5.",
        unit=units.EXPANSION.named(name).symbol,
        possible=(2, 200),
        usual=(15, 30) if name == "ppm/degF" else (30, 55),
    )
    return f"{digits} {name}"
