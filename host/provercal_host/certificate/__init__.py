"""Writes certificates, as PDF/A-3 with the observations and a DCC attached."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from provercal_host.calibration import Calibration
from provercal_host.certificate.changes import changes_section
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.dcc import dcc_xml
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.options import DEFAULTS, CertificateOptions
from provercal_host.certificate.pictures import Pictures, read_pictures
from provercal_host.certificate.printed_text import printed_places
from provercal_host.certificate.stored_text import to_stored_text
from provercal_host.files import require_suffix, write_whole
from provercal_host.report.pdf import typeset

DCC_FILE, SHEET_FILE, RECORD_SUFFIX = "dcc.xml", "sheet.json", ".record"

_TEMPLATE = Path(__file__).with_name("certificate.typ")


@dataclass
class _Attachment:
    """A file that is embedded in the PDF, as PDF/A-3 describes it."""

    name: str
    relationship: str
    mime_type: str
    description: str


def write_certificate(
    calibration: Calibration, path: Path, options: CertificateOptions = DEFAULTS
) -> None:
    """Write a draft certificate."""
    require_suffix(path, ".pdf")
    write_whole(path, certificate_pdf(calibration, options))


def certificate_pdf(calibration: Calibration, options: CertificateOptions = DEFAULTS) -> bytes:
    """Return a draft certificate. The same calibration always gives the same bytes."""
    return typeset_certificate(calibration, options, read_pictures(options), None)[0]


def typeset_certificate(
    calibration: Calibration,
    options: CertificateOptions,
    pictures: Pictures,
    issue: IssueDetails | None,
) -> tuple[bytes, str]:
    """Return the PDF, and its text in the form that the archive keeps for corrections."""
    contents = certificate_contents(calibration, options, pictures, issue)
    stored_text = to_stored_text(printed_places(contents))
    if issue and (old := issue.corrects):
        contents.details.insert(0, changes_section(old.number, old.stored_text, contents))
    source, observations = _source_attachment(calibration)
    dcc = _Attachment(DCC_FILE, "alternative", "application/xml", "Digital Calibration Certificate")
    files = {
        source.name: observations,
        dcc.name: dcc_xml(calibration, contents, issue, options.country),
    }
    data = asdict(contents) | {"attachments": [asdict(source), asdict(dcc)]}
    day = contents.issued_on or calibration.sheet.job.date[:10] or "2000-01-01"
    return typeset(_TEMPLATE, data, day, options.fonts, files | pictures.files), stored_text


def _source_attachment(calibration: Calibration) -> tuple[_Attachment, bytes]:
    """Return the signed record to attach, or the sheet if there is no record."""
    if calibration.signed_record:
        name = calibration.record_name + RECORD_SUFFIX
        record = _Attachment(name, "source", "application/octet-stream", "The signed record")
        return record, calibration.signed_record
    sheet = _Attachment(SHEET_FILE, "source", "application/json", "The data sheet")
    return sheet, json.dumps(calibration.resolved_sheet(), indent=1, sort_keys=True).encode()
