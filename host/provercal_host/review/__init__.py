"""The one review that runs before every draft and every issue of a certificate."""

from collections.abc import Iterator
from datetime import date

from provercal_core import units
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import equipment_in
from provercal_host.archive.summaries import match_key
from provercal_host.calibration import Calibration
from provercal_host.certificate.traceability import has_traceability
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import CheckChart, ControlCharts
from provercal_host.control_charts.statistics import ACTION
from provercal_host.register.lookup import LabAtHand
from provercal_host.review import equipment
from provercal_host.review.findings import DEVIATION, STOP, WARNING, Finding
from provercal_wire.packs import is_similar

_EXAMPLE_LAB = "example lab"
# SOP 19 table 3 has 0 °F, and 39.1 to 80 °F; in °C, -18 and 3.9 to 26.67.
_LIKELY_CELSIUS, _LIKELY_FAHRENHEIT = (1.0, 31.0), 35.0


def review(
    calibration: Calibration, lab: LabAtHand | None, archive: Archive | None, today: date
) -> list[Finding]:
    """The findings, gravest first. Its deviations are added to the calibration's result."""
    found = [*_of_the_sheet_alone(calibration, today), *equipment.overdue(calibration, lab)]
    if lab:
        found += [*equipment.contradictions(calibration, lab), *equipment.doubts(calibration, lab)]
    if lab and archive:
        found += _check_standards(calibration, lab, archive, today)
        found += _own_standards(calibration, lab, archive)
    if lab and not lab.tables.get("certificate", {}).get("country"):
        message = "The attached DCC is not valid without a country. Give it under [certificate]."
        found.append(Finding(WARNING, "no_country", message))
    if lab is None:
        message = "No register is at hand, so the equipment was not held against it."
        found.append(Finding(WARNING, "no_register", message))
    stated = calibration.result["deviations"]
    stated += [f.message for f in found if f.kind == DEVIATION and f.message not in stated]
    return sorted(found, key=lambda each: (STOP, DEVIATION, WARNING).index(each.kind))


def _of_the_sheet_alone(calibration: Calibration, today: date) -> Iterator[Finding]:
    sheet, day = calibration.sheet, calibration.sheet.job.date[:10]
    if day > today.isoformat():
        yield Finding(STOP, "future_date", f"The date of the calibration, {day}, is in the future.")
    if sheet.uncertainty.process_sd is None:
        message = (
            "No control chart gives a figure for repeatability, so the budget has only the "
            "scatter of these runs. That may be far too small, or zero."
        )
        yield Finding(WARNING, "no_chart_figure", message)
    if not has_traceability(calibration):
        message = "No certificate of a standard is recorded, so no traceability is claimed."
        yield Finding(WARNING, "no_traceability", message)
    if match_key(calibration.sheet.to_json().get("lab", {}).get("name", "")) == _EXAMPLE_LAB:
        message = "The lab's name is still the example's. Put your own under [lab]."
        yield Finding(WARNING, "example_lab", message)
    for vessel in (sheet.prover, *sheet.standard):
        unit = vessel.reference_temperature.unit
        number = round(unit.from_base(vessel.reference_temperature.value), 6)
        low, high = _LIKELY_CELSIUS
        is_fahrenheit = unit is units.FAHRENHEIT
        if low <= number <= high if is_fahrenheit else number >= _LIKELY_FAHRENHEIT:
            message = (
                f"The reference temperature of {vessel.name} is {number:g} {unit.symbol}. "
                f"Was {number:g} {'°C' if is_fahrenheit else '°F'} meant?"
            )
            yield Finding(WARNING, "reference_temperature_unit", message)


def _own_standards(calibration: Calibration, lab: LabAtHand, archive: Archive) -> Iterator[Finding]:
    """The archive knows when the lab calibrated these, and so which certificate was in force."""
    day = calibration.sheet.job.date[:10]
    newer = {match_key(str(e.standard["id"])): e for e in own_standards.outdated(lab, archive)}
    for entry in calibration.sheet.to_json().get("standard", []) if day else []:
        number = str(entry.get("certificate", ""))
        cited = archive.certificates.numbered(number)
        job = cited and archive.summaries.named(cited.record)
        if job and match_key(job.prover) == match_key(entry["id"]) and job.date > day:
            message = (
                f"Certificate {number} of standard {entry['id']} is of {job.date}, which is after "
                "this calibration."
            )
            yield Finding(WARNING, "certificate_not_in_force", message)
        latest = newer.get(match_key(entry["id"]))
        if (
            latest
            and latest.job.date < day
            and match_key(latest.issued.number) != match_key(number)
        ):
            message = (
                f"Standard {entry['id']} was calibrated again on {latest.job.date} "
                f"({latest.issued.number}), but this later calibration uses its old values."
            )
            yield Finding(WARNING, "certificate_not_in_force", message)


def _check_standards(
    calibration: Calibration, lab: LabAtHand, archive: Archive, today: date
) -> Iterator[Finding]:
    """Each is judged by its last check up to the calibration's day, as its chart stood then."""
    day = calibration.sheet.job.date[:10] or today.isoformat()
    for chart in ControlCharts(archive, lab.register.assurance).checks:
        then = chart.up_to(day)
        if then.jobs and _bears_on(then, calibration, archive):
            latest = then.jobs[-1]
            if then.state(latest) == ACTION:
                message = (
                    f"Check standard {chart.standard.prover.id} was past its action limit on "
                    f"{latest.date} ({latest.name}), its last check up to this calibration."
                )
                yield Finding(STOP, "check_standard", message)


def _bears_on(chart: CheckChart, calibration: Calibration, archive: Archive) -> bool:
    """The same method at about the same size, or a standard, weight or scale in common."""
    if chart.process.simulated != calibration.simulated:
        return False
    latest, sheet = chart.jobs[-1], calibration.sheet.to_json()
    same_size = is_similar(latest.nominal_l, calibration.nominal_l)
    return (same_size and chart.process.method == sheet["method"]) or any(
        job.name == latest.name
        for each in equipment_in(sheet | {"instrument": []})
        for job, _ in archive.summaries.relying_on(each.id, latest.date, latest.date)
    )
