"""What a certificate says, in order (SOP 19 section 6, ISO/IEC 17025 section 7.8)."""

from dataclasses import dataclass

from provercal_core import units
from provercal_core.rounding import Rounding, trimmed
from provercal_host.calibration import Calibration
from provercal_host.certificate import methods, particulars, statements
from provercal_host.certificate.authority import Authority
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import Picture, Pictures
from provercal_host.certificate.unit_systems import shown_in
from provercal_host.report import (
    budgets,
    findings,
    job_notes,
    observations,
    pressure,
    results,
    temperature_table,
)
from provercal_host.report.blocks import NOT_RECORDED, Facts, Paragraph, Section, printed
from provercal_host.report.systems import is_metric


@dataclass
class Headline:
    caption: str
    volume: str
    detail: str
    verdict: str


@dataclass
class Contents:
    number: str  # this and the next two are empty on a draft
    issued_on: str
    authorised_by: str
    source: str
    lab: str
    lab_address: str
    subject: str
    paper: str
    simulated: bool
    warning: str
    flag: str  # the warning in short, for each page's footer
    correction: str
    headline: Headline
    parties: list[Section]  # side by side
    statement: list[Section]  # above the signature, and short enough for page 1
    operator: str
    authoriser_role: str
    details: list[Section]
    evidence: list[Section]
    logo: Picture | None
    photos: list[Picture]


def contents(
    calibration: Calibration,
    options: CertificateOptions,
    pictures: Pictures,
    authority: Authority | None,
) -> Contents:
    marked_in = calibration.legacy.sheet.prover.unit
    paper = options.paper or ("letter" if units.is_customary(marked_in) else "a4")
    calibration = shown_in(calibration, options.units)
    prover, job = calibration.legacy.sheet.prover, calibration.legacy.entries["job"]
    lab = calibration.legacy.entries["lab"]
    budget_sections = [
        budgets.budget_section(calibration, stated)
        for stated in reversed(results.stated_volumes(calibration))
    ]
    budget_sections[0].blocks += [Paragraph(_BUDGET_KEY), *budgets.defaults_note(calibration)]
    return Contents(
        number=authority.number if authority else "",
        issued_on=authority.issued_on if authority else "",
        authorised_by=authority.authorised_by if authority else "",
        source=f"Record {calibration.record_name}"
        if calibration.record_name
        else job.get("id", ""),
        lab=lab.get("name", "Laboratory not recorded"),
        lab_address=lab.get("address", ""),
        subject=f"{trimmed(prover.nominal, marked_in)} prover {prover.id}",
        paper="us-letter" if paper == "letter" else "a4",
        simulated=calibration.simulated,
        warning=_warning(calibration, authority),
        flag=_flag(calibration, authority),
        correction=_correction(authority),
        headline=_headline(calibration, marked_in),
        parties=[
            Section("Item", [Facts(particulars.item_facts(calibration))]),
            particulars.job(calibration),
        ],
        statement=[
            statements.results_section(calibration),
            statements.conformity_section(calibration),
            results.deviations_section(calibration),
            *statements.remarks_sections(calibration),
            *statements.accreditation_sections(options.accreditation),
        ],
        operator=job.get("operator", NOT_RECORDED),
        authoriser_role="Authorized by" if options.us_spelling else "Authorised by",
        details=[
            Section("Method", [Paragraph(methods.method_text(calibration))]),
            statements.traceability_section(calibration),
            *job_notes.sections(calibration),
            *findings.sections(calibration),
            statements.notes_section(calibration, marked_in, options.us_spelling),
        ],
        evidence=[
            observations.runs_section(calibration),
            results.checks_section(calibration),
            observations.observations_section(calibration),
            *([pressure.levels_section(calibration)] if "lpg" in calibration.legacy.result else []),
            *budget_sections,
            temperature_table.corrections_section(prover),
        ],
        logo=pictures.logo,
        photos=pictures.photos,
    )


_BUDGET_KEY = (
    "u is the standard uncertainty of an input. Contribution = u × absolute sensitivity. An error "
    "that several observations share adds linearly; ×n marks n independent errors, added in "
    "quadrature. Degrees of freedom (dof) combine by the Welch–Satterthwaite formula."
)


def _warning(calibration: Calibration, authority: Authority | None) -> str:
    failed = [results.check_message(calibration, name) for name in calibration.failed_checks]
    causes = " ".join([*failed, *calibration.review_stops])
    if not causes:
        return ""
    if authority:
        opening = "A check has failed. " if failed else ""
        return f"{opening}{causes}\nIssued despite that. Reason: {authority.despite}"
    return f"Not a valid calibration{': a check has failed' if failed else ''}. {causes}"


def _flag(calibration: Calibration, authority: Authority | None) -> str:
    if not (calibration.failed_checks or calibration.review_stops):
        return ""
    if not authority:
        return "NOT VALID"
    return "CHECK FAILED" if calibration.failed_checks else "SEE THE WARNING ON PAGE 1"


def _correction(authority: Authority | None) -> str:
    if not (authority and (old := authority.corrects)):
        return ""
    return (
        f"This certificate corrects and replaces certificate {old.number} of {old.issued_on}, "
        f"which must no longer be used. The changes are listed after the signature.\n"
        f"Reason: {old.reason}"
    )


def _headline(calibration: Calibration, marked_in: units.Unit) -> Headline:
    stated = results.stated_volumes(calibration)[-1]
    volume, expanded = stated.values["volume_L"], stated.values["expanded_uncertainty_L"]
    coverage = printed(calibration.legacy.entries["uncertainty"]["coverage"])
    detail = f"k = {stated.values['coverage_factor']:.2f}, {coverage} coverage"
    shown_unit = calibration.legacy.sheet.prover.unit
    if not is_metric(shown_unit) or shown_unit is not marked_in:
        other = Rounding(units.LITRE if shown_unit is marked_in else marked_in, expanded)
        detail = f"{other.text(volume)} ± {other.text(expanded)};  {detail}"
    return Headline(
        results.what_is_stated(calibration)
        + (", as left" if "as_found" in calibration.legacy.result else ""),
        stated.with_uncertainty,
        detail,
        results.VERDICTS.get(stated.conformity, ""),
    )
