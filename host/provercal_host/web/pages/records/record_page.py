"""The page of one record: its result, its review, its observations and its certificate."""

from dataclasses import dataclass, replace
from datetime import date

import flask

from provercal_core.rounding import fixed
from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.recompute import calibration_if_any
from provercal_host.archive.summaries import RecordSummary
from provercal_host.certificate import statements
from provercal_host.certificate.batch import holds
from provercal_host.certificate.changes import changes_section
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.issuing import as_replaced, certificate_in_force, certificates_of
from provercal_host.certificate.options import certificate_options_of
from provercal_host.certificate.pictures import Pictures, read_pictures
from provercal_host.certificate.stored_text import is_short_form
from provercal_host.certificate.unit_conversion import converted_to
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.report import results
from provercal_host.report.blocks import Grid, Section
from provercal_host.report.observations import observations_section
from provercal_host.report.timeline import timeline
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records import figures
from provercal_host.web.pages.records.common import TypedBoxes, register_or_mistakes, signer_names
from provercal_host.web.pages.records.listing import RecordRow
from provercal_host.web.pages.records.reviewing import (
    ReviewedRecord,
    advice_of,
    reviewed,
    summary_asked_for,
)
from provercal_wire.records import FINISHED, PROBE_CHECK, Record

_PROBE_COLUMNS = {
    "true_celsius": "True (°C)",
    "celsius": "Read (°C)",
    "error_celsius": "Error (°C)",
    "limit_celsius": "Limit (± °C)",
}
_REASON_TO_COME = "(the reason that you give)"


@dataclass
class CertificateState:
    """Where a record stands on its way to a certificate."""

    history: list[IssuedCertificate]  # its own and those of the records it amends, newest first
    standing: IssuedCertificate | None  # the one in force among them
    is_issued: bool  # whether that one is this record's own
    is_short: bool = False  # likewise, of the one in force
    trouble: str = ""  # why that one may no longer be relied on
    changes: Section | None = None  # what a correction would list


def record() -> str:
    return record_page(TypedBoxes())


def record_page(boxes: TypedBoxes) -> str:
    """`boxes` has the mistakes of a form that comes back."""
    register, has_mistakes = register_or_mistakes()
    with current_lab().archive() as archive:
        summary = summary_asked_for(archive)
        stored = archive.record(summary.name)
        page: dict[str, object] = {
            "title": f"Prover {summary.prover}" if summary.prover else f"Record {summary.name}",
            "row": RecordRow.of(summary, archive, register),
            "amendment": archive.summaries.amendment_of(summary.name),
            "timeline": timeline(stored.journal),
            "has_mistakes": has_mistakes,
        }
        if stored.status != FINISHED:
            return _without_a_result(stored, page)
        review = reviewed(summary.name, archive, register)
        state = _certificate_state(summary, review, archive, register)
    options = certificate_options_of(register)
    shown = converted_to(review.calibration, options.units)
    contents = certificate_contents(shown, options, Pictures(), None)
    budgets = figures.budget_pictures(shown)
    pictured = {each.section.code for each in budgets}
    on_top = ("results", statements.CONFORMITY_CODE, statements.ACCREDITATION_CODE)
    return flask.render_template(
        "records/record.html",
        **page,
        boxes=boxes,
        review=review,
        state=state,
        contents=contents,
        names=signer_names(register),
        usual_name=options.authorised_by,
        picture=figures.tolerance_picture(shown),
        results=statements.results_section(shown),
        volumes=results.stated_volumes(shown),
        rule=results.decision_rules_text(shown),
        advice=advice_of(shown),
        remarks=[each for each in contents.statement if each.code not in on_top],
        budgets=budgets,
        evidence=[each for each in contents.evidence if each.code not in pictured],
    )


def _certificate_state(
    summary: RecordSummary, review: ReviewedRecord, archive: Archive, register: Register | None
) -> CertificateState:
    certificates, standing = archive.certificates, certificate_in_force(archive, summary.name)
    history = certificates_of(archive, summary.name)
    history.sort(key=lambda each: (not each.replaced_by, each.issued_on, each.number), reverse=True)
    state = CertificateState(history, standing, bool(standing and standing.record == summary.name))
    if standing is None:
        return state
    state.is_short = is_short_form(certificates.stored_text(standing.number))
    try:
        if state.is_issued:
            pdf = certificates.intact_pdf(standing)
            hold = holds.hold_for_its_certificate(summary, review.calibration, standing, pdf)
            state.trouble = hold.cause if hold else ""
        else:
            old = as_replaced(certificates, standing, _REASON_TO_COME)
            options = replace(certificate_options_of(register), short=state.is_short)
            issue = IssueDetails(
                "", str(date.today()), standing.authorised_by, _REASON_TO_COME, old
            )
            contents = certificate_contents(
                review.calibration, options, read_pictures(options), issue
            )
            state.changes = changes_section(old.number, old.stored_text, contents)
    except Refusal as refusal:
        state.trouble = f"{refusal}."
    return state


def _without_a_result(stored: Record, page: dict[str, object]) -> str:
    """The page of a probe check, or of a job that was given up or never finished."""
    sections = []
    if stored.status == PROBE_CHECK:
        page["title"] = "Probe check"
        sections.append(_probes_section(stored))
    elif calibration := calibration_if_any(stored):
        sections.append(observations_section(calibration))
    return flask.render_template("records/no_result.html", **page, stored=stored, sections=sections)


def _probes_section(stored: Record) -> Section:
    def figure(value: object, signed: bool) -> str:
        return fixed(value, 3, signed) if isinstance(value, int | float) else ""

    rows = [
        [str(entry["probe"]), *(figure(entry.get(k), k == "error_celsius") for k in _PROBE_COLUMNS)]
        for entry in stored.journal
        if "probe" in entry
    ]
    return Section("Probes", [Grid(["Probe", *_PROBE_COLUMNS.values()], rows, "Lrrrr")])
