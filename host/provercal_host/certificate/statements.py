"""The certificate's sentences on its results, their conformity and their scope."""

from typing import Any

from provercal_core import VERSION, units
from provercal_core.rounding import fixed
from provercal_host.calibration import Calibration
from provercal_host.certificate import particulars
from provercal_host.report import pressure, results
from provercal_host.report.blocks import Block, Items, Paragraph, Section, printed
from provercal_host.report.systems import is_metric


def results_section(calibration: Calibration) -> Section:
    coverage = printed(calibration.legacy.entries["uncertainty"]["coverage"])
    reads_low = ", so its scale reads low" if calibration.legacy.sheet.prover.division else ""
    explanation = (
        "Error = measured volume − nominal volume. A positive error means that the prover is too "
        f"large{reads_low}. The expanded uncertainty U is the combined standard uncertainty "
        "multiplied by the coverage factor k, from Student's t for a coverage probability of "
        f"{coverage}."
    )
    return Section(
        "Results",
        [
            results.result_grid(calibration),
            Paragraph(explanation),
            *results.viscosity_note(calibration),
        ],
    )


def has_traceability(calibration: Calibration) -> bool:
    """Whether a certificate is recorded for any standard, weight or scale that the result uses."""
    return any(each.get("certificate") for each in _references(calibration))


def _references(calibration: Calibration) -> list[dict[str, Any]]:
    """What the volume is measured against. A thermometer's certificate traces no volume."""
    entries = calibration.legacy.entries
    scales = [entries["scale"]] if "scale" in entries else []
    return [*particulars.used_standards(calibration), *entries.get("weight", []), *scales]


def traceability_section(calibration: Calibration) -> Section:
    if has_traceability(calibration):
        text = (
            "The results are traceable to the SI through the certificates listed here, to the "
            "extent that those are traceable."
        )
    else:
        text = (
            "No calibration certificate was recorded for any standard, weight or scale. "
            "This certificate makes no claim of metrological traceability."
        )
    grid = particulars.equipment(calibration)
    listed = [grid.without_empty_columns()] if grid.rows else []
    return Section("Traceability", [Paragraph(text), *listed])


def remarks_sections(calibration: Calibration) -> list[Section]:
    remarks = [remark for remark in calibration.legacy.entries["job"].get("remarks", []) if remark]
    return [Section("Remarks", [Items(remarks)])] if remarks else []


def accreditation_sections(statement: str) -> list[Section]:
    return [Section("Accreditation", [Paragraph(statement)])] if statement else []


def conformity_section(calibration: Calibration) -> Section:
    if calibration.legacy.sheet.prover.tolerance is None:
        text = "No tolerance was given, so none is assessed. No other requirement was evaluated."
        return Section("Conformity", [Paragraph(text)])
    specification = calibration.legacy.entries["prover"].get("specification")
    source = f"from: {specification}" if specification else "as set by the laboratory"
    decisions = [
        f"{stated.label}: {results.VERDICTS[stated.conformity].lower()}. "
        + results.conformity_reason(calibration, stated)
        for stated in results.stated_volumes(calibration)
        if stated.conformity
    ]
    blocks: list[Block] = [
        Paragraph(
            f"The tolerance is {results.tolerance_text(calibration)}, {source}. Only the volume "
            "was evaluated; design, construction and marking were not. Decision rule: in "
            "tolerance if the absolute error plus U is less than the tolerance; out of tolerance "
            "if the absolute error minus U is greater than the tolerance; otherwise undecided."
        ),
        Items(decisions),
    ]
    return Section("Conformity", blocks)


def _conversion(unit: units.Unit) -> str:
    if is_metric(unit):
        return "1 L = 0.001 m³"
    if unit in (units.GALLON, units.CUBIC_INCH):
        return "1 gal (US) = 231 in³ = 0.003 785 411 784 m³"
    digits = f"{unit.to_base(1) / 1000:.15f}".rstrip("0").partition(".")
    groups = " ".join(digits[2][at : at + 3] for at in range(0, len(digits[2]), 3))
    return f"1 {unit.symbol} = {digits[0]}.{groups} m³"


def notes_section(calibration: Calibration, marked_in: units.Unit, us_spelling: bool) -> Section:
    prover = calibration.legacy.sheet.prover
    others = [unit for unit in (marked_in, prover.unit) if not is_metric(unit)]
    conversion = " and ".join(dict.fromkeys(map(_conversion, others or [units.LITRE])))
    metre = "meter" if us_spelling else "metre"
    reference = printed(calibration.legacy.entries["prover"]["reference_temperature"])
    celsius = f" {reference} is {fixed(prover.reference_temperature, 2)} °C."
    notes = [
        f"The SI unit of volume is the cubic {metre}: {conversion}, exactly."
        + (celsius if reference.endswith("°F") else ""),
        "The results apply only to this prover, in its condition at the time of calibration: "
        "clean, level, and filled and emptied as stated under Method.",
        "Observations are given in the units in which they were read. Equipment is described in "
        "the units of its own certificate.",
    ]
    if calibration.legacy.entries["job"].get("place") == "field":
        notes.append("This is a field calibration, which is not equivalent to one in a laboratory.")
    if "lpg" in calibration.legacy.result:
        notes.append(pressure.RETENTION_NOTE)
    notes += [
        *calibration.provenance,
        f"Computed with provercal {VERSION}. The observations and a Digital Calibration "
        "Certificate (XML) are attached to the PDF file.",
        "This certificate may be reproduced only in full, unless the laboratory agrees in writing.",
    ]
    return Section("Notes", [Items(notes)])
