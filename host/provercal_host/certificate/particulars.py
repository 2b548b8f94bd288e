"""The certificate's account of the item, the job, the method and the equipment."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.sheet import MOST_RUNS
from provercal_core.legacy.table import root
from provercal_core.rounding import fixed
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import (
    NOT_RECORDED,
    Facts,
    Grid,
    Section,
    printed,
    sentence_case,
)
from provercal_host.report.results import tolerance_text
from provercal_host.report.systems import system_of

# ISO/IEC 17025 7.8.2.1 asks for these, but a sheet computes without them.
_EXPECTED = (
    ("lab", "name", "the lab's name"),
    ("lab", "address", "the lab's address"),
    ("job", "customer", "the customer"),
    ("job", "customer_address", "the customer's address"),
    ("job", "date", "the date"),
    ("job", "place", "the place"),
    ("prover", "condition", "the prover's condition as received"),
)


@dataclass
class Conditions:
    """Every reading that was made, in the core's units."""

    air_temperatures: list[float]
    humidities: list[float]
    pressures: list[float]
    water_temperatures: list[float]
    air_typed: bool


def lacking(calibration: Calibration) -> list[str]:
    return [
        words for table, key, words in _EXPECTED if not calibration.legacy.entries[table].get(key)
    ]


def days(calibration: Calibration) -> tuple[str, str]:
    """The first and the last day of the work: a job may pause overnight."""
    first = calibration.legacy.entries["job"].get("date", "")[:10]
    journal = calibration.journal if first else []
    times = [str(each.get("time")) for each in journal if isinstance(each, dict) and "step" in each]
    worked = [time[:10] for time in times if re.match(r"\d{4}-\d\d-\d\d", time)]
    return first, max([first, *worked])


def item_facts(calibration: Calibration) -> list[tuple[str, str]]:
    prover = calibration.legacy.entries["prover"]
    pairs = [
        ("Identification", prover["id"]),
        ("Description", prover.get("description", "")),
        ("Nominal volume", printed(prover["nominal"])),
        ("Manufacturer", prover.get("manufacturer", "")),
        ("Material", prover.get("material", NOT_RECORDED)),
        ("Cubical expansion", printed(prover["expansion"])),
        ("Construction", prover.get("construction", NOT_RECORDED)),
        ("Scale division", printed(prover.get("division", ""))),
        ("Markings", prover.get("markings", NOT_RECORDED)),
        ("Condition as received", prover.get("condition") or NOT_RECORDED),
        ("Tolerance", tolerance_text(calibration)),
        ("Seals", ", ".join(calibration.legacy.entries["job"].get("seals", [])) or "None recorded"),
    ]
    return [pair for pair in pairs if pair[1]]


def job(calibration: Calibration) -> Section:
    details = calibration.legacy.entries["job"]
    customer = _joined(details.get("customer"), details.get("customer_address"), between="\n")
    place = _joined(sentence_case(details.get("place", "")), details.get("location"), between=": ")
    pairs = [
        ("Customer", customer),
        ("Job", details.get("id", NOT_RECORDED)),
        ("Order number", details.get("order", "")),
        ("Received on", details.get("received", "")[:10]),
        ("Calibrated on", " to ".join(dict.fromkeys(days(calibration))) or NOT_RECORDED),
        ("Place", place),
        *_condition_facts(calibration),
    ]
    return Section("Customer and conditions", [Facts([pair for pair in pairs if pair[1]])])


def used_standards(calibration: Calibration) -> list[dict[str, Any]]:
    entries = calibration.legacy.entries
    used = {drop["standard"] for run in entries["run"] for drop in run.get("drops", [])}
    used |= {run["received"]["standard"] for run in entries["run"] if "received" in run}
    used.add(entries.get("neck", {}).get("standard"))
    return [standard for standard in entries.get("standard", []) if standard["id"] in used]


def equipment(calibration: Calibration) -> Grid:
    entries = calibration.legacy.entries
    rows = [
        [
            standard["id"],
            f"Standard: {printed(standard['volume'])} at "
            f"{printed(standard['reference_temperature'])}, {printed(standard['expansion'])}",
            f"{printed(standard['expanded_uncertainty'])}, k = {standard['k']:g}",
            standard.get("certificate") or NOT_RECORDED,
            standard.get("due", "")[:10],
        ]
        for standard in used_standards(calibration)
    ]
    rows += [
        [
            instrument.get("id", NOT_RECORDED),
            sentence_case(instrument.get("use", "")),
            instrument.get("uncertainty", ""),
            instrument.get("certificate") or NOT_RECORDED,
            instrument.get("due", "")[:10],
        ]
        for instrument in _weighing_equipment(entries) + entries.get("instrument", [])
    ]
    return Grid(["Equipment", "Use", "Uncertainty", "Certificate", "Due"], rows, "lLlll")


def _weighing_equipment(entries: dict[str, Any]) -> list[dict[str, Any]]:
    listed = [entries["scale"] | {"use": "scale"}] if "scale" in entries else []
    for weight in entries.get("weight", []):
        if "substitution" in weight:
            listed.append(weight | {"use": "working weight", "certificate": "This certificate"})
        else:
            use = f"weight: {printed(weight['mass'])}, {printed(weight['density'])}"
            uncertainty = f"{printed(weight['expanded_uncertainty'])}, k = {weight['k']:g}"
            listed.append(weight | {"use": use, "uncertainty": uncertainty})
    return listed


def conditions(calibration: Calibration) -> Conditions:
    airs = [air for run in calibration.legacy.runs for air in run.airs]
    airs += filter(None, [calibration.legacy.sheet.job.air])
    water = [
        t
        for run in root(calibration.legacy.entries).tables("run", MOST_RUNS)
        for table in (run, *run.tables("drops", 1000), *run.tables("received", 1))
        for t in table.quantities("temperature", fields.WATER_TEMPERATURE, 1000)
    ]
    lpg = root(calibration.legacy.entries.get("lpg", {}))
    wells = [(each, "temperature") for each in lpg.tables("readings", 1000)]
    for table, key in (*wells, (lpg, "as_found_temperatures")):
        water += table.quantities(key, fields.WATER_TEMPERATURE, 1000) if table.has(key) else []
    return Conditions(
        [air.temperature for air in airs if air.temperature is not None],
        [air.humidity for air in airs if air.humidity is not None],
        [air.pressure for air in airs if air.pressure is not None],
        water,
        any(air.table.flag("typed") for air in airs),
    )


def _condition_facts(calibration: Calibration) -> list[tuple[str, str]]:
    seen = conditions(calibration)
    typed = " (typed)" if seen.air_typed else ""
    system = system_of(calibration.legacy.sheet.prover.unit)
    barometer = span(seen.pressures, system.air_pressure, system.air_pressure_places, typed)
    return [
        ("Air temperature", span(seen.air_temperatures, system.temperature, 1, typed)),
        ("Relative humidity", span(seen.humidities, units.PERCENT, 0, typed)),
        ("Barometric pressure", barometer),
        ("Water temperature", span(seen.water_temperatures, system.temperature, 2, "")),
    ]


def span(values: Iterable[float | None], unit: units.Unit, places: int, note: str) -> str:
    known = [unit.from_base(value) for value in values if value is not None]
    if not known:
        return NOT_RECORDED
    ends = dict.fromkeys(f"{fixed(end, places)} {unit.symbol}" for end in (min(known), max(known)))
    return " to ".join(ends) + note


def _joined(*parts: str | None, between: str) -> str:
    return between.join(part for part in parts if part) or NOT_RECORDED
