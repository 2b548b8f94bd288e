"""The certificate's sentences on its results, their conformity and their scope."""

from provercal_core import VERSION, units
from provercal_core.display import fixed
from provercal_host.calibration import Calibration
from provercal_host.report import pressure, results
from provercal_host.report.blocks import Block, Items, Paragraph, Section, printed


def has_traceability(calibration: Calibration) -> bool:
    entries = calibration.entries
    listed = [*entries.get("standard", []), *entries.get("weight", []), entries.get("scale", {})]
    return any(each.get("certificate") for each in listed)


def results_section(calibration: Calibration) -> Section:
    coverage = printed(calibration.entries["uncertainty"]["coverage"])
    explanation = (
        "The error is the volume less the nominal volume: a positive error means that the prover "
        "is too large. The expanded uncertainty U is the combined standard uncertainty times the "
        f"coverage factor k, from Student's t for a coverage probability of {coverage}."
    )
    return Section(
        "Results",
        [
            results.result_grid(calibration),
            Paragraph(explanation),
            *results.viscosity_note(calibration),
        ],
    )


def conformity_section(calibration: Calibration) -> Section:
    if calibration.sheet.prover.tolerance is None:
        text = "No tolerance was given, so none is assessed. No other requirement was evaluated."
        return Section("Conformity", [Paragraph(text)])
    specification = calibration.entries["prover"].get("specification")
    source = f"from: {specification}" if specification else "as set by the laboratory"
    decisions = [
        f"{stated.label}: {results.VERDICTS[stated.conformity].lower()}. "
        + stated.values.get("conformity_message", calibration.result["conformity_message"])
        for stated in results.stated_volumes(calibration)
        if stated.conformity
    ]
    blocks: list[Block] = [
        Paragraph(
            f"The tolerance is {results.tolerance_text(calibration)}, {source}. Only the volume "
            "was evaluated against it, and no requirement on design, construction or marking. "
            "Decision rule: a prover is in tolerance when the size of its error plus U is less "
            "than the tolerance, and out when the size less U is greater; otherwise nothing is "
            "declared."
        ),
        Items(decisions),
    ]
    return Section("Conformity", blocks)


def notes_section(calibration: Calibration, marked_in: units.Unit) -> Section:
    prover = calibration.sheet.prover
    customary = units.is_customary(prover.unit) or units.is_customary(marked_in)
    conversion = "1 gal (US) = 231 in³ = 0.003 785 411 784 m³" if customary else "1 L = 0.001 m³"
    reference = printed(calibration.entries["prover"]["reference_temperature"])
    celsius = f" {reference} is {fixed(prover.reference_temperature, 2)} °C."
    notes = [
        f"The SI unit of volume is the cubic metre: {conversion}, exactly."
        + (celsius if reference.endswith("°F") else ""),
        "The results hold for this prover only, in its state on the day: clean, level, "
        "and filled and emptied as stated above.",
    ]
    if calibration.entries["job"].get("place") == "field":
        notes.append("This is a field calibration, which is not equivalent to a laboratory's.")
    if "lpg" in calibration.result:
        notes.append(pressure.RETENTION_NOTE)
    notes += [
        *calibration.provenance,
        f"Computed with provercal {VERSION}. The observations and a Digital Calibration "
        "Certificate (XML) are attached to the PDF file.",
        "This certificate may be reproduced only in full, unless the laboratory agrees in writing.",
    ]
    return Section("Notes", [Items(notes)])
