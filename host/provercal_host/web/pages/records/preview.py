"""A record's draft, and its certificate's pages as pictures, which any browser can show."""

import threading
from collections import OrderedDict
from dataclasses import replace
from datetime import date

import flask
from flask.typing import ResponseReturnValue

from provercal_host import find_calibration
from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.calibration import Calibration
from provercal_host.certificate import certificate_pdf, open_writer
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.issuing import as_replaced
from provercal_host.certificate.stored_text import is_short_form
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.review import review
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import file_response, register_if_started
from provercal_host.web.pages.records.reviewing import options_asked_for, summary_asked_for
from provercal_wire import signatures

_MOST_KEPT = 12
_kept: OrderedDict[str, list[bytes]] = OrderedDict()  # the last documents' pages, by PDF digest
_keeping = threading.Lock()


def draft() -> flask.Response:
    register = register_if_started()
    with current_lab().archive() as archive:
        calibration = _calibration(archive, register)
    pdf = certificate_pdf(calibration, options_asked_for(register))
    return file_response(pdf, f"{calibration.record_name}-draft.pdf", to_view=True)


def pages() -> ResponseReturnValue:
    """Answer with the address of each page's picture, or else with a note on why there are none.

    An issued PDF is typeset again to be drawn. It is shown only if that gives the very same bytes.
    """
    try:
        key = _draw()
    except Refusal as refusal:
        return {"pages": [], "note": f"The pages cannot be shown: {refusal}."}
    if not key:
        return {"pages": [], "note": "Open the PDF to read this certificate as it was issued."}
    numbers = range(1, len(_kept.get(key, ())) + 1)
    return {"pages": [flask.url_for(".page_picture", key=key, number=n) for n in numbers]}


def page_picture(key: str, number: int) -> flask.Response:
    pictures = _kept.get(key, [])
    if not 1 <= number <= len(pictures):
        flask.abort(404, "This picture is no longer kept. Reload the record's page.")
    return flask.Response(pictures[number - 1], mimetype="image/png")


def _draw() -> str:
    """Keep the pictures of the record's own last certificate, or of its draft. Return their key."""
    register = register_if_started()
    options, details = options_asked_for(register), None
    with current_lab().archive() as archive:
        calibration = _calibration(archive, register)
        own = archive.certificates.of_record(calibration.record_name)
        if own:
            details = _details_of(own[-1], archive)
            stored_text = archive.certificates.stored_text(own[-1].number)
            options = replace(options, short=is_short_form(stored_text))
    with open_writer(options) as writer:
        pdf, _ = writer.typeset(calibration, details)
        key = signatures.digest(pdf)
        if own and key != own[-1].digest:
            return ""
        pictures = _kept.get(key) or writer.typesetter.pictures_of(pdf)
    with _keeping:
        _kept[key] = pictures
        _kept.move_to_end(key)
        if len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
    return key


def _calibration(archive: Archive, register: Register | None) -> Calibration:
    calibration = find_calibration.in_archive(summary_asked_for(archive).name, archive)
    review(calibration, register, archive, date.today())  # it adds deviations
    return calibration


def _details_of(issued: IssuedCertificate, archive: Archive) -> IssueDetails:
    old = archive.certificates.numbered(issued.replaces)
    corrects = as_replaced(archive.certificates, old, issued.reason) if old else None
    return IssueDetails(issued.number, issued.issued_on, issued.authorised_by, corrects=corrects)
