"""Tells whether a PDF is a certificate as it was issued, and checks its attachments."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from provercal_core import VERSION, SheetError
from provercal_host.archive import Archive
from provercal_host.archive.certificates import CertificateStore, IssuedCertificate
from provercal_host.archive.recompute import SAME_VOLUME, recompute
from provercal_host.calibration import Calibration
from provercal_host.certificate import SHEET_FILE
from provercal_host.certificate.dcc.measurements import VOLUME_NAMES
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.parsing import parse_table
from provercal_host.report.results import stated_volumes, volume_caption
from provercal_host.verification.attachments import Attachments, UnreadablePdf, read_attachments
from provercal_host.verification.checklist import Checklist
from provercal_wire import FormatError, records, signatures

FileStatus = Literal[
    "issued", "replaced", "draft", "altered", "unknown", "unconfirmed", "foreign", "unreadable"
]

LARGEST_PDF_MB = 50


@dataclass
class FileVerdict:
    """What `provercal verify FILE` found. Its fields are the keys of the JSON."""

    status: FileStatus
    message: str
    number: str = ""
    replaced_by: str = ""
    record: str = ""
    simulated: bool = False
    checklist: Checklist = field(default_factory=Checklist)

    @property
    def passed(self) -> bool:
        return self.status == "issued" and not self.checklist.problems

    @property
    def summary(self) -> str:
        faulty = self.status == "issued" and not self.passed
        return f"{self.status.upper()}{', WITH PROBLEMS' if faulty else ''}. {self.message}"


def verify_file(path: Path, archive: Archive | None) -> FileVerdict:
    return verify_pdf(read_bytes(path, LARGEST_PDF_MB), str(path), archive)


def verify_pdf(pdf: bytes, name: str, archive: Archive | None) -> FileVerdict:
    """Verify a file's bytes. `name` names the file in a refusal."""
    if b"%PDF-" not in pdf[:1024]:
        raise Refusal(f"{name}: is not a PDF file")
    try:
        attached = read_attachments(pdf)
    except UnreadablePdf as error:
        return FileVerdict("unreadable", f"The file is damaged or locked ({error}).")
    if attached is None:
        return FileVerdict(
            "foreign",
            "It is no provercal certificate, or it was printed or saved again without its "
            "attachments.",
        )
    verdict = _status_in_archive(signatures.digest(pdf), attached.number, archive)
    try:
        _check_contents(attached, archive, verdict)
    except (FormatError, SheetError, Refusal) as error:
        kind = "record" if attached.record else "sheet"
        verdict.checklist.problems.append(f"The attached {kind} cannot be used: {error}.")
    return verdict


def _status_in_archive(digest: str, number: str, archive: Archive | None) -> FileVerdict:
    """Compare a file's number and digest with the archive's certificate of that number."""
    if not number:
        return FileVerdict("draft", "It has no number, and nobody has authorised it.")
    if archive is None:
        message = (
            f"It calls itself certificate {number}. Only the issuing lab's archive can tell "
            "whether its pages are as issued and whether it still stands; name that with --archive."
        )
        return FileVerdict("unconfirmed", message, number)
    certificates = archive.certificates
    issued = certificates.numbered(number)
    if issued is None:
        message = f"It calls itself certificate {number}, which this archive never issued."
        return FileVerdict("unknown", message, number)
    status: FileStatus = "replaced" if issued.replaced_by else "issued"
    message = (
        f"It is certificate {issued.number}, byte for byte as issued on {issued.issued_on} "
        f"by {issued.authorised_by}."
    )
    if issued.digest != digest:
        status = "altered"
        message = (
            f"It is not the file that was issued as {issued.number}: it was changed or saved "
            f"again. `provercal certificate {issued.number} -o FILE.pdf` writes the true one."
        )
    message += _replacements_text(certificates, issued)
    return FileVerdict(status, message, issued.number, issued.replaced_by)


def _replacements_text(certificates: CertificateStore, issued: IssuedCertificate) -> str:
    """Say which certificates replaced this one, in order."""
    text, seen = "", {issued.number}
    while (later := certificates.numbered(issued.replaced_by)) and later.number not in seen:
        text += f" {issued.number} was replaced by {later.number} on {later.issued_on}"
        text += f" ({later.reason})."
        seen.add(later.number)
        issued = later
    return text


def _check_contents(attached: Attachments, archive: Archive | None, verdict: FileVerdict) -> None:
    """Compute the attached observations again, and compare the attached DCC with that."""
    checklist, corrected = verdict.checklist, ""
    if attached.record:
        record = _signed_record(attached.record, archive, verdict)
        calibration, corrected = recompute(record)
        checklist.notes += [corrected] if corrected else []
    elif attached.sheet and verdict.status == "draft":
        calibration = Calibration.from_json(parse_table(attached.sheet, Path(SHEET_FILE)))
        checklist.notes.append("It carries a typed sheet, which has no signature.")
    else:
        checklist.problems.append("Its record is no longer attached.")
        return
    stated = stated_volumes(calibration)[-1].with_uncertainty
    checklist.confirmed.append(f"Computed again. {volume_caption(calibration)}: {stated}.")
    if dcc_agrees(attached, calibration):
        checklist.confirmed.append("The attached DCC states the same volumes and uncertainties.")
    elif corrected:
        checklist.problems.append(f"provercal {VERSION} corrects the result that it states.")
    else:
        checklist.problems.append(
            f"The attached DCC's volumes or uncertainties are not what provercal {VERSION} "
            "computes from the observations."
        )
    verdict.simulated = calibration.simulated
    if calibration.simulated:
        checklist.notes.append("SIMULATED: no real prover was measured.")
    if calibration.failed_checks:
        checklist.notes.append(f"A check failed: {', '.join(calibration.failed_checks)}.")


def _signed_record(data: bytes, archive: Archive | None, verdict: FileVerdict) -> records.Record:
    """Verify the attached record, and note what the archive knows of it."""
    checklist = verdict.checklist
    record = records.read_verified(data)
    verdict.record = record.name
    if archive and archive.public_key_of(record.controller) == records.claimed_key(data):
        checklist.confirmed.append(f"Record {record.name} is signed by a key that the lab trusts.")
    else:
        checklist.notes.append(
            f"Record {record.name} matches its signature, but only by the key that it carries "
            "itself, which does not show who made it."
        )
    if archive and archive.digest_of(record.name) not in (None, signatures.digest(data)):
        checklist.problems.append(f"The archive holds another record {record.name}.")
    amendment = archive.summaries.amendment_of(record.name) if archive else None
    if amendment and not verdict.replaced_by:
        checklist.problems.append(f"Its record has since been amended by record {amendment.name}.")
    return record


def dcc_agrees(attached: Attachments, calibration: Calibration) -> bool:
    """Tell whether the attached DCC states the calibration's volumes and uncertainties."""
    result, limit = calibration.result, SAME_VOLUME * calibration.nominal_l
    return set(attached.volumes) == set(VOLUME_NAMES) & set(result) and all(
        abs(volume - result[key]["volume_L"]) <= limit
        and abs(expanded - result[key]["expanded_uncertainty_L"]) <= limit
        for key, (volume, expanded) in attached.volumes.items()
    )
