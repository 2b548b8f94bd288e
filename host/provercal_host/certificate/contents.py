"""What a certificate says, in order (SOP 19 section 6, ISO/IEC 17025 section 7.8)."""

from dataclasses import dataclass

from provercal_core import units
from provercal_core.rounding import Rounding, trimmed
from provercal_host.calibration import Calibration
from provercal_host.certificate import item_and_job, statements
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.item_and_job import if_left_out
from provercal_host.certificate.method_statement import method_text
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import Picture, Pictures
from provercal_host.certificate.traceability import traceability_section
from provercal_host.certificate.unit_conversion import converted_to
from provercal_host.methods import method_report
from provercal_host.report import budgets, job_notes, results, temperature_table
from provercal_host.report.blocks import Paragraph, Section, printed
from provercal_host.report.observations import observations_section
from provercal_host.report.runs import runs_section
from provercal_host.report.unit_systems import is_metric

_BUDGET_KEY = (
    "u is the standard uncertainty of an input. Contribution = u × absolute sensitivity. An error "
    "that several observations share adds linearly; ×n marks n independent errors, added in "
    "quadrature. Degrees of freedom (dof) combine by the Welch–Satterthwaite formula."
)


@dataclass
class Headline:
    """The box at the top of page 1, with the volume that the prover leaves with."""

    caption: str
    volume: str
    detail: str
    verdict: str


@dataclass
class CertificateContents:
    """All the text of a certificate. The templates lay it out, and read these names."""

    number: str  # this and the next two are empty on a draft
    issued_on: str
    authorised_by: str
    source: str  # the record or the job, for each page's footer
    lab: str
    lab_address: str
    subject: str
    paper: str
    short: bool  # whether the pages have only what short_form.py keeps
    simulated: bool
    warning: str
    flag: str  # the warning in short, for each page's footer
    correction: str  # the notice that it replaces another certificate
    headline: Headline
    parties: list[Section]  # the item and the customer, side by side
    statement: list[Section]  # above the signature, and short enough for page 1
    operator: str
    authorised_by_label: str
    details: list[Section]  # below the signature
    evidence: list[Section]  # the runs, observations and budgets
    logo: Picture | None
    photos: list[Picture]


def certificate_contents(
    calibration: Calibration,
    options: CertificateOptions,
    pictures: Pictures,
    issue: IssueDetails | None,
) -> CertificateContents:
    """Put a certificate together. Without `issue`, it is a draft."""
    calibration = converted_to(calibration, options.units)
    method, sheet = method_report(calibration), calibration.sheet
    prover, job, lab = sheet.prover, sheet.job, sheet.lab
    budget_sections = [
        budgets.budget_section(calibration, stated)
        for stated in reversed(results.stated_volumes(calibration))
    ]
    budget_sections[0].blocks += [Paragraph(_BUDGET_KEY), *budgets.notes(calibration)]
    return CertificateContents(
        number=issue.number if issue else "",
        issued_on=issue.issued_on if issue else "",
        authorised_by=issue.authorised_by if issue else "",
        source=f"Record {calibration.record_name}" if calibration.record_name else job.id,
        lab=lab.name or if_left_out(lab, "name", "Laboratory not recorded"),
        lab_address=lab.address,
        subject=f"{trimmed(calibration.nominal_l, prover.unit)} prover {prover.id}",
        paper=paper_for(options, prover.unit),
        short=options.short,
        simulated=calibration.simulated,
        warning=_warning(calibration, issue),
        flag=_flag(calibration, issue),
        correction=_correction_notice(issue),
        headline=_headline(calibration),
        parties=[
            Section("Item", [item_and_job.item_facts(calibration)], "item"),
            item_and_job.job_section(calibration),
        ],
        statement=[
            statements.results_section(calibration),
            statements.conformity_section(calibration),
            results.deviations_section(calibration),
            *statements.remarks_sections(calibration),
            *statements.accreditation_sections(options.accreditation),
        ],
        operator=job.operator or if_left_out(job, "operator"),
        authorised_by_label="Authorized by" if options.us_spelling else "Authorised by",
        details=[
            Section("Method", [Paragraph(method_text(calibration))], "method"),
            traceability_section(calibration),
            *job_notes.sections(calibration),
            *method.result_sections(),
            statements.notes_section(calibration, options.us_spelling),
        ],
        evidence=[
            runs_section(calibration),
            results.checks_section(calibration),
            observations_section(calibration),
            *method.observation_sections(),
            *budget_sections,
            temperature_table.corrections_section(calibration.converted_prover or prover),
        ],
        logo=pictures.logo,
        photos=pictures.photos,
    )


def paper_for(options: CertificateOptions, unit: units.Unit) -> str:
    """Return Typst's name for the paper. Unless the options choose, a prover's unit does."""
    paper = options.paper or ("letter" if units.is_customary(unit) else "a4")
    return "us-letter" if paper == "letter" else "a4"


def _warning(calibration: Calibration, issue: IssueDetails | None) -> str:
    failed = [calibration.result["checks"][name]["message"] for name in calibration.failed_checks]
    causes = " ".join([*failed, *calibration.review_stops])
    if not causes:
        return ""
    if issue:
        opening = "A check has failed. " if failed else ""
        return f"{opening}{causes}\nIssued despite that. Reason: {issue.despite}"
    return f"Not a valid calibration{': a check has failed' if failed else ''}. {causes}"


def _flag(calibration: Calibration, issue: IssueDetails | None) -> str:
    if not (calibration.failed_checks or calibration.review_stops):
        return ""
    if not issue:
        return "NOT VALID"
    return "CHECK FAILED" if calibration.failed_checks else "SEE THE WARNING ON PAGE 1"


def _correction_notice(issue: IssueDetails | None) -> str:
    if not (issue and (old := issue.corrects)):
        return ""
    return (
        f"This certificate corrects and replaces certificate {old.number} of {old.issued_on}, "
        f"which must no longer be used. The changes are listed after the signature.\n"
        f"Reason: {old.reason}"
    )


def _headline(calibration: Calibration) -> Headline:
    """The detail repeats the volume in the prover's own unit, or else in litres."""
    stated = results.stated_volumes(calibration)[-1]
    volume, expanded = stated.values["volume_L"], stated.values["expanded_uncertainty_L"]
    coverage = printed(calibration.sheet.uncertainty.coverage)
    detail = f"k = {stated.values['coverage_factor']:.2f}, {coverage} coverage"
    marked_in, is_converted = calibration.sheet.prover.unit, bool(calibration.converted_prover)
    if is_converted or not is_metric(marked_in):
        other = Rounding(marked_in if is_converted else units.LITRE, expanded)
        detail = f"{other.text(volume)} ± {other.text(expanded)};  {detail}"
    as_left = ", as left" if "as_found" in calibration.result else ""
    caption = results.volume_caption(calibration) + as_left
    return Headline(caption, stated.with_uncertainty, detail, stated.verdict)
