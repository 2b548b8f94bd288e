"""The certificate's sentences on its results, their conformity and their scope."""

from provercal_core import VERSION, units
from provercal_core.rounding import fixed
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report import results, verdicts
from provercal_host.report.blocks import Block, Items, Paragraph, Section, printed
from provercal_host.report.unit_systems import is_metric

CONFORMITY_CODE, REMARKS_CODE = "conformity", "remarks"
ACCREDITATION_CODE, NOTES_CODE = "accreditation", "notes"
_OBSERVATIONS_NOTE = (
    "Observations are given in the units in which they were read. Equipment is described in the "
    "units of its own certificate."
)


def results_section(calibration: Calibration) -> Section:
    coverage = printed(calibration.sheet.uncertainty.coverage)
    reads_low = ", so its scale reads low" if calibration.sheet.prover.division else ""
    explanation = (
        "Error = measured volume − nominal volume. A positive error means that the prover is too "
        f"large{reads_low}. The expanded uncertainty U is the combined standard uncertainty "
        "multiplied by the coverage factor k, from Student's t for a coverage probability of "
        f"{coverage}."
    )
    blocks: list[Block] = [results.result_grid(calibration), Paragraph(explanation)]
    return Section("Results", blocks + results.viscosity_note(calibration), "results")


def remarks_sections(calibration: Calibration) -> list[Section]:
    remarks = [remark for remark in calibration.sheet.job.remarks if remark]
    return [Section("Remarks", [Items(remarks)], REMARKS_CODE)] if remarks else []


def accreditation_sections(text: str) -> list[Section]:
    return [Section("Accreditation", [Paragraph(text)], ACCREDITATION_CODE)] if text else []


def conformity_section(calibration: Calibration) -> Section:
    prover = calibration.sheet.prover
    if prover.tolerance is None:
        text = "No tolerance was given, so none is assessed. No other requirement was evaluated."
        return Section("Conformity", [Paragraph(text)], CONFORMITY_CODE)
    source = f"from: {prover.specification}" if prover.specification else "as set by the laboratory"
    decisions = [_decision(each) for each in results.stated_volumes(calibration) if each.conformity]
    rule = (
        f"The tolerance is {results.tolerance_text(calibration)}, {source}. Only the volume "
        "was evaluated; design, construction and marking were not. "
        + results.decision_rules_text(calibration)
    )
    return Section("Conformity", [Paragraph(rule), Items(decisions)], CONFORMITY_CODE)


def _decision(stated: results.StatedVolume) -> str:
    verdict = f"{stated.label}: {stated.verdict.lower()}. {stated.decision['conformity_message']}"
    return " ".join([verdict, *verdicts.advice_for_customer(stated.decision)])


def notes_section(calibration: Calibration, us_spelling: bool) -> Section:
    prover = calibration.sheet.prover
    not_metric = [unit for unit in (prover.unit, calibration.volume_unit) if not is_metric(unit)]
    conversion = " and ".join(dict.fromkeys(map(_in_cubic_metres, not_metric or [units.LITRE])))
    metre = "meter" if us_spelling else "metre"
    reference = prover.reference_temperature
    in_celsius = f" {printed(reference)} is {fixed(reference.value, 2)} °C."
    notes = [
        f"The SI unit of volume is the cubic {metre}: {conversion}, exactly."
        + (in_celsius if reference.unit is units.FAHRENHEIT else ""),
        "The results apply only to this prover, in its condition at the time of calibration: "
        "clean, level, and filled and emptied as stated under Method.",
        _OBSERVATIONS_NOTE,
    ]
    if calibration.sheet.job.place == "field":
        notes.append("This is a field calibration, which is not equivalent to one in a laboratory.")
    notes += [
        *method_report(calibration).certificate_notes(),
        *calibration.provenance,
        f"Computed with provercal {VERSION}. The observations and a Digital Calibration "
        "Certificate (XML) are attached to the PDF file.",
        "This certificate may be reproduced only in full, unless the laboratory agrees in writing.",
    ]
    brief = Paragraph(" ".join(note for note in notes if note is not _OBSERVATIONS_NOTE))
    return Section("Notes", [Items(notes)], NOTES_CODE, [brief])


def _in_cubic_metres(unit: units.Unit) -> str:
    if is_metric(unit):
        return "1 L = 0.001 m³"
    if unit in (units.GALLON, units.CUBIC_INCH):
        return "1 gal (US) = 231 in³ = 0.003 785 411 784 m³"
    whole, _, decimals = f"{unit.to_base(1) / 1000:.15f}".rstrip("0").partition(".")
    groups = " ".join(decimals[at : at + 3] for at in range(0, len(decimals), 3))
    return f"1 {unit.symbol} = {whole}.{groups} m³"
