"""Certificates: PDF/A-3, with the observations and a DCC attached."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from provercal_host.calibration import Calibration
from provercal_host.certificate import changes
from provercal_host.certificate.authority import Authority
from provercal_host.certificate.contents import contents
from provercal_host.certificate.dcc import dcc_xml
from provercal_host.certificate.options import DEFAULTS, CertificateOptions
from provercal_host.certificate.pictures import Pictures, read_pictures
from provercal_host.files import require_suffix, write_whole
from provercal_host.report.pdf import typeset

DCC_FILE, SHEET_FILE, RECORD_SUFFIX = "dcc.xml", "sheet.json", ".record"

_TEMPLATE = Path(__file__).with_name("certificate.typ")


@dataclass
class _Attachment:
    name: str
    relationship: str
    mime_type: str
    description: str


def write_certificate(
    calibration: Calibration, path: Path, options: CertificateOptions = DEFAULTS
) -> None:
    require_suffix(path, ".pdf")
    write_whole(path, certificate_pdf(calibration, options))


def certificate_pdf(calibration: Calibration, options: CertificateOptions = DEFAULTS) -> bytes:
    """A draft. The same calibration always gives the same bytes."""
    return typeset_certificate(calibration, options, read_pictures(options), None)[0]


def typeset_certificate(
    calibration: Calibration,
    options: CertificateOptions,
    pictures: Pictures,
    authority: Authority | None,
) -> tuple[bytes, str]:
    """The PDF, and what it says in the form that a correction is compared with."""
    said = contents(calibration, options, pictures, authority)
    lines = changes.stored(said)
    if authority and (old := authority.corrects):
        said.details.insert(0, changes.changes_section(old.number, old.lines, said))
    source, observations = _observations(calibration)
    dcc = _Attachment(DCC_FILE, "alternative", "application/xml", "Digital Calibration Certificate")
    files = {
        source.name: observations,
        dcc.name: dcc_xml(calibration, said, authority, options.country),
    }
    data = asdict(said) | {"attachments": [asdict(source), asdict(dcc)]}
    day = said.issued_on or calibration.legacy.sheet.job.date[:10] or "2000-01-01"
    return typeset(_TEMPLATE, data, day, options.fonts, files | pictures.files), lines


def _observations(calibration: Calibration) -> tuple[_Attachment, bytes]:
    if calibration.signed_record:
        name = calibration.record_name + RECORD_SUFFIX
        record = _Attachment(name, "source", "application/octet-stream", "The signed record")
        return record, calibration.signed_record
    sheet = _Attachment(SHEET_FILE, "source", "application/json", "The data sheet")
    return sheet, json.dumps(calibration.legacy.entries, indent=1, sort_keys=True).encode()
