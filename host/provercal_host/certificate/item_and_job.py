"""What the certificate says of the prover, the customer, the dates and the ambient conditions."""

import re
from dataclasses import dataclass

from provercal_core import units
from provercal_core.schema.table import Table
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.blocks import (
    NOT_RECORDED,
    Facts,
    Section,
    printed,
    range_text,
    sentence_case,
)
from provercal_host.report.results import tolerance_text
from provercal_host.report.unit_systems import unit_system_of


@dataclass
class AmbientReadings:
    """Every reading of the air and of the water's temperature, in the core's units."""

    air_temperatures: list[float]
    humidities: list[float]
    pressures: list[float]
    water_temperatures: list[float]
    air_typed: bool  # whether the crew typed any reading of the air


def missing_details(calibration: Calibration) -> list[str]:
    """Name what ISO/IEC 17025 7.8.2.1 asks for and the sheet lacks. It computes without them."""
    sheet = calibration.sheet
    expected = {
        "the lab's name": sheet.lab.name,
        "the lab's address": sheet.lab.address,
        "the customer": sheet.job.customer,
        "the customer's address": sheet.job.customer_address,
        "the date": sheet.job.date,
        "the place": sheet.job.place,
        "the prover's condition as received": sheet.prover.condition,
    }
    return [name for name, value in expected.items() if not value]


def first_and_last_day(calibration: Calibration) -> tuple[str, str]:
    """Return the days of the work, which differ if it paused overnight. Both may be empty."""
    first = calibration.sheet.job.date[:10]
    journal = calibration.journal if first else []
    times = [str(each.get("time")) for each in journal if isinstance(each, dict) and "step" in each]
    worked = [time[:10] for time in times if re.match(r"\d{4}-\d\d-\d\d", time)]
    return first, max([first, *worked])


def if_left_out(table: Table, key: str, text: str = NOT_RECORDED) -> str:
    """Return `text` if the sheet leaves out the key. A key that is given as "" prints nothing."""
    return "" if table.is_given(key) else text


def item_facts(calibration: Calibration) -> Facts:
    prover, seals = calibration.sheet.prover, calibration.sheet.job.seals
    construction = prover.construction or if_left_out(prover, "construction")
    return Facts.with_codes(
        [
            ("id", "Identification", prover.id),
            ("description", "Description", prover.description),
            ("trailer", "Trailer", prover.trailer),
            ("compartment", "Compartment", prover.compartment),
            ("nominal", "Nominal volume", printed(prover.nominal)),
            ("manufacturer", "Manufacturer", prover.manufacturer),
            ("material", "Material", prover.material or if_left_out(prover, "material")),
            ("expansion", "Cubical expansion", printed(prover.expansion)),
            ("construction", "Construction", construction),
            ("division", "Scale division", printed(prover.division)),
            ("markings", "Markings", prover.markings or if_left_out(prover, "markings")),
            ("condition", "Condition as received", prover.condition or NOT_RECORDED),
            ("tolerance", "Tolerance", tolerance_text(calibration)),
            ("seals", "Seals", ", ".join(seals) or "None recorded"),
        ]
    )


def job_section(calibration: Calibration) -> Section:
    job, days = calibration.sheet.job, dict.fromkeys(first_and_last_day(calibration))
    facts = [
        ("customer", "Customer", _joined("\n", job.customer, job.customer_address)),
        ("id", "Job", job.id or if_left_out(job, "id")),
        ("order", "Order number", job.order),
        ("received", "Received on", job.received[:10]),
        ("days", "Calibrated on", " to ".join(days) or NOT_RECORDED),
        ("place", "Place", _joined(": ", sentence_case(job.place), job.location)),
        *_ambient_facts(calibration),
    ]
    return Section("Customer and conditions", [Facts.with_codes(facts)], "job")


def ambient_readings(calibration: Calibration) -> AmbientReadings:
    airs = [air for run in calibration.evaluation.runs for air in run.airs]
    airs += filter(None, [calibration.sheet.job.air])
    return AmbientReadings(
        [air.temperature.value for air in airs if air.temperature],
        [air.humidity.value for air in airs if air.humidity],
        [air.pressure.value for air in airs if air.pressure],
        method_report(calibration).water_temperatures(),
        any(air.typed for air in airs),
    )


def _ambient_facts(calibration: Calibration) -> list[tuple[str, str, str]]:
    read, system = ambient_readings(calibration), unit_system_of(calibration.volume_unit)

    def of_air(values: list[float], unit: units.Unit, places: int) -> str:
        return range_text(values, unit, places) + (" (typed)" if values and read.air_typed else "")

    barometer = of_air(read.pressures, system.air_pressure, system.air_pressure_places)
    water = range_text(read.water_temperatures, system.temperature, 2)
    return [
        ("air", "Air temperature", of_air(read.air_temperatures, system.temperature, 1)),
        ("humidity", "Relative humidity", of_air(read.humidities, units.PERCENT, 0)),
        ("pressure", "Barometric pressure", barometer),
        ("water", "Water temperature", water),
    ]


def _joined(separator: str, *parts: str) -> str:
    return separator.join(filter(None, parts)) or NOT_RECORDED
