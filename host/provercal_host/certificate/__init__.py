"""Writes certificates, as PDF/A-3 with the observations and a DCC attached."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from provercal_host.calibration import Calibration
from provercal_host.certificate import short_form
from provercal_host.certificate.changes import changes_section
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.dcc import dcc_xml
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.options import DEFAULTS, CertificateOptions
from provercal_host.certificate.pictures import Pictures, read_pictures
from provercal_host.certificate.printed_text import printed_places
from provercal_host.certificate.stored_text import to_stored_text
from provercal_host.files import require_suffix, write_whole
from provercal_host.report.pdf import Typesetter, open_typesetter

DCC_FILE, SHEET_FILE, RECORD_SUFFIX = "dcc.xml", "sheet.json", ".record"


@dataclass
class _Attachment:
    """A text file that is embedded in the PDF, as PDF/A-3 describes it."""

    name: str
    text: str
    relationship: str
    mime_type: str
    description: str


@dataclass
class CertificateWriter:
    """Typesets any number of certificates with one set of options. `open_writer` makes one."""

    options: CertificateOptions
    pictures: Pictures
    typesetter: Typesetter

    def typeset(self, calibration: Calibration, issue: IssueDetails | None) -> tuple[bytes, str]:
        """Return the PDF, and its text in the form that the archive keeps for corrections.

        That text and the DCC are the full certificate's, even if the pages are the short one's.
        """
        options = self.options
        full = certificate_contents(calibration, options, self.pictures, issue)
        printed = short_form.shortened(full, calibration) if options.short else full
        stored_text = to_stored_text(printed_places(full))
        dcc = dcc_xml(calibration, full, issue, options.country).decode()
        if issue and (old := issue.corrects):
            omitted = short_form.omitted_sections(full) if options.short else []
            printed.details.insert(0, changes_section(old.number, old.stored_text, full, omitted))
        description = "Digital Calibration Certificate"
        attachments = (
            _source_attachment(calibration),
            _Attachment(DCC_FILE, dcc, "alternative", "application/xml", description),
        )
        data = asdict(printed) | {"attachments": list(map(asdict, attachments))}
        day = full.issued_on or calibration.sheet.job.date[:10] or "2000-01-01"
        if options.short:
            return self.typesetter.typeset_on_one_page("short_form.typ", data, day), stored_text
        return self.typesetter.typeset("certificate.typ", data, day), stored_text


@contextmanager
def open_writer(options: CertificateOptions) -> Iterator[CertificateWriter]:
    """Read the pictures and the fonts, once for all the certificates that follow."""
    pictures = read_pictures(options)
    with open_typesetter(Path(__file__).parent, options.fonts, pictures.files) as typesetter:
        yield CertificateWriter(options, pictures, typesetter)


def certificate_pdf(
    calibration: Calibration,
    options: CertificateOptions = DEFAULTS,
    issue: IssueDetails | None = None,
) -> bytes:
    """Return one certificate, a draft unless `issue` is given. Its bytes never vary."""
    with open_writer(options) as writer:
        return writer.typeset(calibration, issue)[0]


def write_certificate(
    calibration: Calibration, path: Path, options: CertificateOptions = DEFAULTS
) -> bytes:
    """Write a draft certificate, and return its bytes."""
    require_suffix(path, ".pdf")
    pdf = certificate_pdf(calibration, options)
    write_whole(path, pdf)
    return pdf


def _source_attachment(calibration: Calibration) -> _Attachment:
    """Return the signed record to attach, or the sheet if there is no record."""
    if calibration.signed_record:
        name, text = calibration.record_name + RECORD_SUFFIX, calibration.signed_record.decode()
        return _Attachment(name, text, "source", "application/octet-stream", "The signed record")
    text = json.dumps(calibration.resolved_sheet(), indent=1, sort_keys=True)
    return _Attachment(SHEET_FILE, text, "source", "application/json", "The data sheet")
