"""The short certificate: all that ISO/IEC 17025 7.8 asks for, without the working behind it."""

from dataclasses import replace

from provercal_host.calibration import Calibration
from provercal_host.certificate.contents import CertificateContents
from provercal_host.report import results
from provercal_host.report.blocks import Paragraph, Section
from provercal_host.report.runs import note_on


def shortened(full: CertificateContents, calibration: Calibration) -> CertificateContents:
    """Keep the statement whole, and each detail in brief. All of it goes above the signature."""
    details = [each.in_brief() for each in full.details]
    *kept, notes = (each for each in details if each.blocks)
    statement = [*full.statement, *kept, _runs_and_checks(calibration), notes]
    return replace(full, statement=statement, details=[], evidence=[])


def omitted_sections(full: CertificateContents) -> list[Section]:
    """Return the sections of the full certificate that the short one leaves out."""
    return [each for each in full.details if not each.in_brief().blocks] + full.evidence


def _runs_and_checks(calibration: Calibration) -> Section:
    """Stand in for the tables of runs and checks. A run that was set aside is always named."""
    runs = calibration.result["runs"]
    sentences = [f"{len(runs)} run{' was' if len(runs) == 1 else 's were'} made."]
    sentences += [
        f"Run {number}: {note.rstrip('.')}."
        for number, run in enumerate(runs, 1)
        if (note := note_on(run))
    ]
    by_outcome: dict[str, list[str]] = {}
    for name, check in calibration.result["checks"].items():
        by_outcome.setdefault(results.check_outcome(check), []).append(results.check_label(name))
    sentences += [f"{outcome}: {', '.join(labels)}." for outcome, labels in by_outcome.items()]
    return Section("Checks", [Paragraph(" ".join(sentences))], "runs_and_checks")
