"""The review that runs before every draft and every issue of a certificate."""

from collections.abc import Iterator
from datetime import date

from provercal_core import units
from provercal_core.results.types import Result
from provercal_core.schema.job import SIMPLE_ACCEPTANCE
from provercal_core.schema.sheet import Sheet
from provercal_core.schema.vessels import Vessel
from provercal_host.archive import Archive
from provercal_host.archive.summaries import match_key
from provercal_host.calibration import Calibration
from provercal_host.certificate.traceability import has_traceability
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import CheckChart, ControlCharts
from provercal_host.control_charts.statistics import ACTION
from provercal_host.register import Register
from provercal_host.review import equipment
from provercal_host.review.findings import DEVIATION, STOP, WARNING, ReviewFinding
from provercal_wire.packs import is_similar

_EXAMPLE_LAB = "example lab"
# The reference temperatures of SOP 19 table 3 are 0 °F and 39.1 to 80 °F, or -18 °C and 3.9 to
# 26.67 °C. A number in these ranges was therefore probably meant in the other unit.
_LIKELY_CELSIUS, _LOWEST_LIKELY_FAHRENHEIT = (1.0, 31.0), 35.0


def review(
    calibration: Calibration,
    register: Register | None,
    archive: Archive | None,
    today: date,
    charts: ControlCharts | None = None,
) -> list[ReviewFinding]:
    """Return the findings, gravest first. Add those that are deviations to the result.

    A caller that reviews many calibrations can read the archive's `charts` once, and pass them.
    """
    sheet = calibration.sheet
    found = [*_of_the_sheet_alone(calibration, today), *equipment.overdue(sheet, register)]
    found += _name_of_the_lab(sheet, register)
    if register:
        found += equipment.contradictions(calibration, register)
        found += equipment.unconfirmed(sheet, register)
        found += _rule_not_agreed(sheet, register)
    if register and archive:
        charts = charts or ControlCharts(archive, register.chart_settings)
        found += _failed_check_standards(sheet, charts, archive, today)
        found += _certificates_not_in_force(sheet, register, archive)
    if register and not register.lab_file.certificate.country:
        message = "The attached DCC is not valid without a country. Give it under [certificate]."
        found.append(ReviewFinding(WARNING, "no_country", message))
    if register is None:
        message = "No register is at hand, so the equipment was not held against it."
        found.append(ReviewFinding(WARNING, "no_register", message))
    _add_deviations(found, calibration.result)
    return sorted(found, key=lambda each: (STOP, DEVIATION, WARNING).index(each.kind))


def _add_deviations(found: list[ReviewFinding], result: Result) -> None:
    """The core has already stated what is overdue by the sheet's own dates."""
    details = result["deviation_details"]
    for each in found:
        is_stated = any((d["code"], d["values"]) == (each.code, each.values) for d in details)
        if each.kind == DEVIATION and not is_stated:
            details.append({"message": each.message, "code": each.code, "values": each.values})
            result["deviations"].append(each.message)


def _name_of_the_lab(sheet: Sheet, register: Register | None) -> Iterator[ReviewFinding]:
    """A certificate is headed by the sheet's lab, which may have come with a copied sheet."""
    name, own = sheet.lab.name, register.lab_file.lab.name if register else ""
    if name and own and match_key(name) != match_key(own):
        message = (
            f'The certificate is headed "{name}", as the sheet says, but the register\'s lab is '
            f'"{own}". To use that, take the lab\'s name and address off the sheet.'
        )
        yield ReviewFinding(WARNING, "another_lab", message)
    elif match_key(name) == _EXAMPLE_LAB:
        message = "The lab's name is still the example's. Put your own under [lab]."
        yield ReviewFinding(WARNING, "example_lab", message)


def _of_the_sheet_alone(calibration: Calibration, today: date) -> Iterator[ReviewFinding]:
    sheet, day = calibration.sheet, calibration.sheet.job.date[:10]
    if day > today.isoformat():
        message = f"The date of the calibration, {day}, is in the future."
        yield ReviewFinding(STOP, "future_date", message)
    if sheet.uncertainty.process_sd is None:
        message = (
            "No control chart gives a figure for repeatability, so the budget has only the "
            "scatter of these runs. That may be far too small, or zero."
        )
        yield ReviewFinding(WARNING, "no_chart_figure", message)
    if not has_traceability(calibration):
        message = "No certificate of a standard is recorded, so no traceability is claimed."
        yield ReviewFinding(WARNING, "no_traceability", message)
    for vessel in (sheet.prover, *sheet.standard):
        yield from _reference_temperature_in_the_wrong_unit(vessel)


def _reference_temperature_in_the_wrong_unit(vessel: Vessel) -> Iterator[ReviewFinding]:
    unit = vessel.reference_temperature.unit
    number = round(unit.from_base(vessel.reference_temperature.value), 6)
    low, high = _LIKELY_CELSIUS
    is_fahrenheit = unit is units.FAHRENHEIT
    if low <= number <= high if is_fahrenheit else number >= _LOWEST_LIKELY_FAHRENHEIT:
        message = (
            f"The reference temperature of {vessel.name} is {number:g} {unit.symbol}. "
            f"Was {number:g} {'°C' if is_fahrenheit else '°F'} meant?"
        )
        yield ReviewFinding(WARNING, "reference_temperature_unit", message)


def _rule_not_agreed(sheet: Sheet, register: Register) -> Iterator[ReviewFinding]:
    """Simple acceptance needs the customer's agreement (SOP 19 6.2)."""
    if sheet.job.decision_rule != SIMPLE_ACCEPTANCE or sheet.prover.tolerance is None:
        return
    listed = register.customer(sheet.job.customer)
    if listed is None or listed.decision_rule != SIMPLE_ACCEPTANCE:
        message = (
            f"The register does not record that {sheet.job.customer or 'the customer'} agreed to "
            f"simple acceptance. If it did, give its [[customer]] the key "
            f'decision_rule = "{SIMPLE_ACCEPTANCE}".'
        )
        yield ReviewFinding(WARNING, "rule_not_agreed", message)


def _certificates_not_in_force(
    sheet: Sheet, register: Register, archive: Archive
) -> Iterator[ReviewFinding]:
    """For a standard that the lab calibrates itself, the archive knows which certificate held."""
    day = sheet.job.date[:10]
    outdated = {match_key(e.standard.id): e for e in own_standards.outdated(register, archive)}
    for standard in sheet.standard if day else ():
        number = standard.certificate
        cited = archive.certificates.numbered(number)
        job = cited and archive.summaries.named(cited.record)
        if job and match_key(job.prover) == match_key(standard.id) and job.date > day:
            message = (
                f"Certificate {number} of standard {standard.id} is of {job.date}, which is after "
                "this calibration."
            )
            yield ReviewFinding(WARNING, "certificate_not_in_force", message)
        newer = outdated.get(match_key(standard.id))
        if newer and newer.job.date < day and match_key(newer.issued.number) != match_key(number):
            message = (
                f"Standard {standard.id} was calibrated again on {newer.job.date} "
                f"({newer.issued.number}), but this later calibration uses its old values."
            )
            yield ReviewFinding(WARNING, "certificate_not_in_force", message)


def _failed_check_standards(
    sheet: Sheet, charts: ControlCharts, archive: Archive, today: date
) -> Iterator[ReviewFinding]:
    """Judge each check standard by its last check up to the sheet's day, on its chart of then."""
    day = sheet.job.date[:10] or today.isoformat()
    for chart in charts.checks:
        then = chart.up_to(day)
        if then.jobs and _is_relevant(then, sheet, archive):
            latest = then.jobs[-1]
            if then.state(latest) == ACTION:
                message = (
                    f"Check standard {chart.standard.prover.id} was past its action limit on "
                    f"{latest.date} ({latest.name}), its last check up to this calibration."
                )
                yield ReviewFinding(STOP, "check_standard", message)


def _is_relevant(chart: CheckChart, sheet: Sheet, archive: Archive) -> bool:
    """Whether the last check shares the sheet's method and size, or a standard, weight or scale."""
    if chart.process.simulated != sheet.job.simulated:
        return False
    latest = chart.jobs[-1]
    same_size = is_similar(latest.nominal_l, sheet.prover.nominal.value)
    return (same_size and chart.process.method == sheet.method) or any(
        job.name == latest.name
        for each in equipment.references_of(sheet)
        for job, _ in archive.summaries.relying_on(each.id, latest.date, latest.date)
    )
