"""The DCC's results: unrounded, and in SI units whatever the pages show."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from provercal_host.calibration import Calibration
from provercal_host.certificate import methods, particulars
from provercal_host.certificate.dcc import elements as xml
from provercal_host.certificate.dcc.elements import leaf, node, quantity, real, words
from provercal_host.report import results
from provercal_host.report.blocks import NOT_RECORDED

VOLUMES = {
    "as_found": "Volume as found, before adjustment",
    "contained": "Volume to contain",
    "delivered": "Volume to deliver",
}
_CONDITION_TYPES = {
    "Air temperature": "basic_temperature",
    "Relative humidity": "basic_humidityRelative",
}


def measurement_results(calibration: Calibration) -> Element:
    method = node(
        "usedMethod",
        words("name", calibration.legacy.entries["method"]),
        words("description", methods.method_text(calibration)),
    )
    return node(
        "measurementResults",
        node(
            "measurementResult",
            words("name", results.what_is_stated(calibration)),
            node("usedMethods", method),
            node("usedSoftware", xml.software()),
            _equipment(calibration),
            node("influenceConditions", *_conditions(calibration)),
            node("results", *_volumes(calibration), *_findings(calibration)),
        ),
    )


def _equipment(calibration: Calibration) -> Element | None:
    grid = particulars.equipment(calibration)
    listed = [
        node(
            "measuringEquipment",
            words("name", row[1] or row[0] or NOT_RECORDED),
            words(
                "description",
                *(f"{head}: {cell}" for head, cell in zip(grid.head, row, strict=True) if cell),
            ),
            xml.identifications("calibrationLaboratory", "Equipment", row[0] or NOT_RECORDED),
        )
        for row in grid.rows
    ]
    return node("measuringEquipments", *listed) if listed else None


def _conditions(calibration: Calibration) -> Iterator[Element]:
    def condition(name: str, *quantities: Element) -> Element:
        tag = {"refType": _CONDITION_TYPES[name]} if name in _CONDITION_TYPES else {}
        return node("influenceCondition", words("name", name), node("data", *quantities), **tag)

    reference = real(calibration.legacy.sheet.prover.reference_temperature, xml.CELSIUS)
    yield condition("Reference temperature", quantity("Temperature", reference))
    if kpa := calibration.reference_pressure:
        yield condition("Reference pressure", quantity("Gauge pressure", real(kpa, xml.KILOPASCAL)))
    seen = particulars.conditions(calibration)
    for name, values, unit in (
        ("Air temperature", seen.air_temperatures, xml.CELSIUS),
        ("Relative humidity", seen.humidities, xml.ONE),
        ("Barometric pressure", seen.pressures, xml.PASCAL),
        ("Water temperature", seen.water_temperatures, xml.CELSIUS),
    ):
        if values:
            lowest, highest = real(min(values), unit), real(max(values), unit)
            yield condition(name, quantity("Lowest", lowest), quantity("Highest", highest))


def _volumes(calibration: Calibration) -> Iterator[Element]:
    nominal = calibration.legacy.sheet.prover.nominal
    for stated in results.stated_volumes(calibration):
        key, values = stated.key, stated.values
        expanded = _expanded(calibration, values)
        data = node(
            "data",
            quantity("Nominal volume", real(nominal, xml.LITRE), refType="basic_nominalValue"),
            quantity(
                "Volume",
                real(values["volume_L"], xml.LITRE, expanded),
                _adjustment(stated),
                id=key,
                refType="basic_measuredValue",
            ),
            quantity(
                "Error: measured volume minus nominal volume",
                real(values["error_L"], xml.LITRE, expanded),
                _adjustment(stated),
                _conformity(calibration, stated),
                refId=key,
                refType="basic_measurementError",
            ),
        )
        yield node("result", words("name", VOLUMES[key]), words("description", stated.label), data)


def _adjustment(stated: results.Stated) -> Element | None:
    """A prover whose scale was never moved has no such status."""
    if not (stated.adjusted or stated.key == "as_found"):
        return None
    condition = node(
        "influenceCondition",
        words("name", "Adjustment"),
        leaf("status", "afterAdjustment" if stated.adjusted else "beforeAdjustment"),
        node("data", quantity("State of the scale", words("noQuantity", stated.label))),
    )
    return node("influenceConditions", condition)


def _conformity(calibration: Calibration, stated: results.Stated) -> Element | None:
    """DCC has no word for undecided, so that verdict is in the declaration alone."""
    tolerance = calibration.legacy.sheet.prover.tolerance
    if not stated.conformity or tolerance is None:
        return None
    limits = (
        quantity(
            f"{side} tolerance limit", real(limit, xml.LITRE), refType="basic_toleranceLimit" + side
        )
        for side, limit in (("Lower", -tolerance), ("Upper", tolerance))
    )
    statement = node(
        "metaData",
        words("name", "Conformity"),
        words("declaration", results.VERDICTS[stated.conformity]),
        leaf("conformity", stated.conformity) if stated.conformity != "undecided" else None,
        node("data", quantity("Tolerance, either way", real(tolerance, xml.LITRE)), *limits),
        refType="basic_conformity",
    )
    return node("measurementMetaData", statement)


def _findings(calibration: Calibration) -> Iterator[Element]:
    result = calibration.legacy.result
    rows: dict[str, list[list[Element]]] = {}
    rows["Pressure corrections"] = [
        [
            quantity("Gauge pressure", real(row["pressure_kPa"], xml.KILOPASCAL)),
            quantity("Correction", real(row["correction_L"], xml.LITRE)),
            quantity("Error", real(row["error_L"], xml.LITRE)),
        ]
        for row in result.get("lpg", {}).get("table", [])
    ]
    if "drift_L" in (lpg := result.get("lpg", {})):
        rows["Warming during the pressure test"] = [
            [
                quantity("Warming of the water since its run", real(lpg["warming_K"], xml.KELVIN)),
                quantity("Rise taken off the readings", real(lpg["drift_L"], xml.LITRE)),
            ]
        ]
    rows["Scale points"] = [
        [
            quantity("Mark", real(point["mark_L"], xml.LITRE)),
            quantity("Volume", real(point["volume_L"], xml.LITRE, _expanded(calibration, point))),
            quantity("Bias: indicated volume minus true volume", real(point["bias_L"], xml.LITRE)),
        ]
        for point in result.get("points", [])
    ]
    if neck := result.get("neck"):
        rows["Neck scale"] = [
            [
                quantity("Neck scale calibration value", real(neck["nscv"], xml.ONE)),
                quantity("Correction at zero", real(neck["line"]["intercept_L"], xml.LITRE)),
                quantity("Slope of the correction", real(neck["line"]["slope"], xml.ONE)),
            ]
        ]
    rows["True masses of working weights"] = [
        [quantity(w["id"], real(w["mass_kg"], xml.KILOGRAM, _expanded(calibration, w, "kg")))]
        for w in result.get("weights", [])
    ]
    for name, lists in rows.items():
        if lists:
            data = node("data", *(node("list", *row) for row in lists))
            yield node("result", words("name", name), data)


def _expanded(
    calibration: Calibration, values: dict[str, Any], unit: str = "L"
) -> tuple[float, float, float]:
    coverage = calibration.legacy.sheet.settings.value("coverage")
    return values["expanded_uncertainty_" + unit], values["coverage_factor"], round(coverage, 12)
