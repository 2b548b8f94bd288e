"""Verifies a certificate's PDF, which the user drops on the page or picks."""

import flask
from flask.typing import ResponseReturnValue

from provercal_host.errors import Refusal
from provercal_host.verification.certificate_file import (
    LARGEST_PDF_MB,
    FileStatus,
    FileVerdict,
    verify_pdf,
)
from provercal_host.web.lab_folder import current_lab

_HEADLINES: dict[FileStatus, tuple[str, str]] = {
    "issued": ("As issued, and in force", "good"),
    "replaced": ("As issued, but since replaced", "warn"),
    "altered": ("Altered since it was issued", "bad"),
    "draft": ("A draft, never issued", "warn"),
    "unknown": ("Not issued by this lab", "bad"),
    "unconfirmed": ("Not confirmed", "warn"),
    "foreign": ("Not a provercal certificate", "bad"),
    "unreadable": ("Cannot be read", "bad"),
}


def verify() -> ResponseReturnValue:
    """Verifying changes nothing, so the answer comes at once and not after a redirect."""
    page: dict[str, object] = {"title": "Verify a certificate", "largest_mb": LARGEST_PDF_MB}
    if flask.request.method == "POST":
        try:
            page |= _verdict_on_the_upload()
        except Refusal as refusal:
            return flask.render_template("records/verify.html", **page, error=refusal), 422
    return flask.render_template("records/verify.html", **page)


def _verdict_on_the_upload() -> dict[str, object]:
    upload = flask.request.files.get("file")
    if not (upload and (name := upload.filename)):
        raise Refusal("Choose a PDF file.")
    pdf = upload.read(LARGEST_PDF_MB * 10**6 + 1)
    if len(pdf) > LARGEST_PDF_MB * 10**6:
        raise Refusal(f"{name}: is larger than the limit of {LARGEST_PDF_MB} MB")
    with current_lab().archive() as archive:
        verdict = verify_pdf(pdf, name, archive)
        issued, later = map(archive.certificates.numbered, (verdict.number, verdict.replaced_by))
        record = archive.summaries.named(issued.record if issued else verdict.record)
    headline, tone = _headline(verdict)
    found = {"verdict": verdict, "issued": issued, "later": later, "record": record}
    return found | {"file": name, "headline": headline, "tone": tone}


def _headline(verdict: FileVerdict) -> tuple[str, str]:
    if verdict.status == "issued" and not verdict.passed:
        return "As issued, but with problems", "bad"
    return _HEADLINES[verdict.status]
