"""The DCC's measurement results. They are unrounded, and in SI units whatever the pages show."""

from collections.abc import Iterator
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from provercal_host.calibration import Calibration
from provercal_host.certificate import traceability
from provercal_host.certificate.dcc import elements as xml
from provercal_host.certificate.dcc.elements import leaf, node, quantity, real, text_node
from provercal_host.certificate.item_and_job import ambient_readings
from provercal_host.certificate.method_statement import method_text
from provercal_host.methods import method_report
from provercal_host.report.blocks import NOT_RECORDED
from provercal_host.report.dcc_results import CELSIUS, KILOPASCAL, LITRE, ONE, PASCAL, DccQuantity
from provercal_host.report.method_report import EquipmentRow
from provercal_host.report.results import StatedVolume, stated_volumes, volume_caption
from provercal_host.report.verdicts import rule_text

if TYPE_CHECKING:
    from provercal_core.results.evaluation import VolumeName

# By the result's keys, which are also the ids of these volumes in the DCC.
VOLUME_NAMES: "dict[VolumeName, str]" = {
    "as_found": "Volume as found, before adjustment",
    "contained": "Volume to contain",
    "delivered": "Volume to deliver",
}


def measurement_results(calibration: Calibration) -> Element:
    method = node(
        "usedMethod",
        text_node("name", calibration.sheet.method),
        text_node("description", method_text(calibration)),
    )
    equipment = [_equipment(each) for each in traceability.equipment_rows(calibration)]
    return node(
        "measurementResults",
        node(
            "measurementResult",
            text_node("name", volume_caption(calibration)),
            node("usedMethods", method),
            node("usedSoftware", xml.software()),
            node("measuringEquipments", *equipment) if equipment else None,
            node("influenceConditions", *_conditions(calibration)),
            node("results", *_volumes(calibration), *_other_results(calibration)),
        ),
    )


def _equipment(row: EquipmentRow) -> Element:
    headings, cells = traceability.EQUIPMENT_HEADINGS.values(), traceability.equipment_cells(row)
    described = (f"{head}: {cell}" for head, cell in zip(headings, cells, strict=True) if cell)
    return node(
        "measuringEquipment",
        text_node("name", row.use or row.id),
        text_node("description", *described),
        xml.identifications("calibrationLaboratory", "Equipment", row.id or NOT_RECORDED),
    )


def _conditions(calibration: Calibration) -> Iterator[Element]:
    def condition(name: str, *quantities: Element, ref_type: str = "") -> Element:
        tag = {"refType": ref_type} if ref_type else {}
        return node("influenceCondition", text_node("name", name), node("data", *quantities), **tag)

    reference = real(calibration.sheet.prover.reference_temperature.value, CELSIUS)
    yield condition("Reference temperature", quantity("Temperature", reference))
    if kpa := calibration.sheet.reference_pressure_kpa:
        yield condition("Reference pressure", quantity("Gauge pressure", real(kpa, KILOPASCAL)))
    read = ambient_readings(calibration)
    for name, values, unit, ref_type in (
        ("Air temperature", read.air_temperatures, CELSIUS, "basic_temperature"),
        ("Relative humidity", read.humidities, ONE, "basic_humidityRelative"),
        ("Barometric pressure", read.pressures, PASCAL, ""),
        ("Water temperature", read.water_temperatures, CELSIUS, ""),
    ):
        if values:
            lowest = quantity("Lowest", real(min(values), unit))
            highest = quantity("Highest", real(max(values), unit))
            yield condition(name, lowest, highest, ref_type=ref_type)


def _volumes(calibration: Calibration) -> Iterator[Element]:
    nominal = calibration.nominal_l
    for stated in stated_volumes(calibration):
        key, values = stated.key, stated.values
        expanded = (
            values["expanded_uncertainty_L"],
            values["coverage_factor"],
            _coverage(calibration),
        )
        data = node(
            "data",
            quantity("Nominal volume", real(nominal, LITRE), refType="basic_nominalValue"),
            quantity(
                "Volume",
                real(values["volume_L"], LITRE, expanded),
                _adjustment(stated),
                id=key,
                refType="basic_measuredValue",
            ),
            quantity(
                "Error: measured volume minus nominal volume",
                real(values["error_L"], LITRE, expanded),
                _adjustment(stated),
                _conformity(calibration, stated),
                refId=key,
                refType="basic_measurementError",
            ),
        )
        name = text_node("name", VOLUME_NAMES[key])
        yield node("result", name, text_node("description", stated.label), data)


def _adjustment(stated: StatedVolume) -> Element | None:
    """Mark a volume as before or after adjustment. Return None if the scale was never moved."""
    if not (stated.adjusted or stated.key == "as_found"):
        return None
    condition = node(
        "influenceCondition",
        text_node("name", "Adjustment"),
        leaf("status", "afterAdjustment" if stated.adjusted else "beforeAdjustment"),
        node("data", quantity("State of the scale", text_node("noQuantity", stated.label))),
    )
    return node("influenceConditions", condition)


def _conformity(calibration: Calibration, stated: StatedVolume) -> Element | None:
    """The DCC schema has no value for undecided, so that verdict is stated only in words."""
    tolerance = calibration.sheet.prover.tolerance_l
    if not stated.conformity or tolerance is None:
        return None
    limits = (
        quantity(
            f"{side} tolerance limit", real(limit, LITRE), refType="basic_toleranceLimit" + side
        )
        for side, limit in (("Lower", -tolerance), ("Upper", tolerance))
    )
    statement = node(
        "metaData",
        text_node("name", "Conformity"),
        leaf("convention", "Decision rule: " + rule_text(stated.decision, calibration.sheet)),
        text_node("declaration", stated.verdict),
        leaf("conformity", stated.conformity) if stated.conformity != "undecided" else None,
        node("data", quantity("Tolerance, either way", real(tolerance, LITRE)), *limits),
        refType="basic_conformity",
    )
    return node("measurementMetaData", statement)


def _other_results(calibration: Calibration) -> Iterator[Element]:
    """Write what the method found besides the stated volumes."""

    def element(each: DccQuantity) -> Element:
        expanded = (*each.expanded, _coverage(calibration)) if each.expanded else None
        return quantity(each.name, real(each.value, each.unit, expanded))

    for result in method_report(calibration).dcc_results():
        data = node("data", *(node("list", *map(element, row)) for row in result.rows))
        yield node("result", text_node("name", result.name), data)


def _coverage(calibration: Calibration) -> float:
    """Return the coverage probability, without the rounding error of converting it from %."""
    return round(calibration.sheet.uncertainty.coverage.value, 12)
