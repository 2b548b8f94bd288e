"""Issues or corrects one record's certificate, and hands out those that were issued."""

from datetime import date

import flask
from flask.typing import ResponseReturnValue

from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.certificate import open_writer
from provercal_host.certificate.issuing import Issuer, IssueRequest, certificate_in_force
from provercal_host.control_charts import own_standards
from provercal_host.files import safe_file_name
from provercal_host.register import Register
from provercal_host.report.pdf import page_count
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import TypedBoxes, file_response, register_if_started
from provercal_host.web.pages.records.record_page import record_page
from provercal_host.web.pages.records.reviewing import (
    ReviewedRecord,
    options_asked_for,
    reviewed,
    summary_asked_for,
)

WHO_SIGNS = "Say who authorises it."


def issue() -> ResponseReturnValue:
    """The form names the certificate that stood when it was shown, so it works only once."""
    boxes, register = TypedBoxes(), register_if_started()
    with current_lab().archive() as archive:
        name = summary_asked_for(archive).name
        with archive.writing():
            done = _issue_once(name, boxes, archive, register)
        if done:  # only now is it on the disk
            _announce(*done)
            warn_of_outdated_standards([done[0]], archive, register)
    if boxes.errors:
        return record_page(boxes), 422
    return flask.redirect(flask.url_for(".record", name=name), 303)


def _issue_once(
    name: str, boxes: TypedBoxes, archive: Archive, register: Register | None
) -> tuple[IssuedCertificate, bytes] | None:
    """Return None if a box is wrong, or if the form is out of date."""
    standing = certificate_in_force(archive, name)
    if amendment := archive.summaries.amendment_of(name):
        flask.flash(f"Nothing was issued: record {amendment.name} now amends this one.", "warn")
        return None
    if standing and standing.number != boxes.typed("corrects"):
        flask.flash(f"Certificate {standing.number} is issued. No second one was made.", "good")
        return None
    review = reviewed(name, archive, register)
    if (request := _request_of(boxes, review, standing)) is None:
        return None
    with open_writer(options_asked_for(register)) as writer:
        return Issuer(archive, register, writer, date.today()).issue(review.calibration, request)


def _request_of(
    boxes: TypedBoxes, review: ReviewedRecord, standing: IssuedCertificate | None
) -> IssueRequest | None:
    """Return None if a box is wrong."""
    by, despite, reason = boxes.text("by", WHO_SIGNS), "", ""
    if review.objections:
        despite = boxes.text("despite", "Say why it is issued all the same.")
        if boxes.typed("accepted") != review.objections_digest:
            boxes.errors["accepted"] = "Read the faults above, and tick this to issue it."
    if standing:
        reason = boxes.text("reason", "Say why the certificate is corrected.")
    corrects = standing.number if standing else ""
    return None if boxes.errors else IssueRequest(by, despite, corrects, reason)


def _announce(issued: IssuedCertificate, pdf: bytes) -> None:
    replacing = f", replacing {issued.replaces}" if issued.replaces else ""
    flask.flash(f"Issued certificate {issued.number}{replacing}.", "good")
    if flask.request.form.get("form") == "short" and (pages := page_count(pdf)) > 1:
        flask.flash(f"It does not fit on one page in legible type, so it has {pages}.", "warn")


def warn_of_outdated_standards(
    issued: list[IssuedCertificate], archive: Archive, register: Register | None
) -> None:
    """A new certificate of one of the lab's own standards outdates that standard's values."""
    for each in own_standards.outdated(register, archive) if register else ():
        if each.issued in issued:
            flask.flash(
                f"Certificate {each.issued.number} is of your own standard {each.standard.id}. "
                "The register still has its old values: update them there.",
                "warn",
            )


def certificate() -> flask.Response:
    """Send an issued certificate, byte for byte."""
    number = flask.request.args.get("number", "")
    with current_lab().archive() as archive:
        issued = archive.certificates.numbered(number)
        if issued is None:
            flask.abort(404, f"The archive has no certificate “{number}”.")
        pdf = archive.certificates.intact_pdf(issued)
    return file_response(pdf, f"{safe_file_name(issued.number)}.pdf", "view" in flask.request.args)
