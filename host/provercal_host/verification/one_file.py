"""Tells whether a PDF is a certificate as it was issued, and checks what it carries."""

from dataclasses import dataclass, field
from pathlib import Path

from provercal_core import VERSION, SheetError
from provercal_host.archive import Archive
from provercal_host.archive.certificates import CertificateStore, IssuedCertificate
from provercal_host.archive.recompute import AGREEMENT, recompute
from provercal_host.calibration import Calibration
from provercal_host.certificate import SHEET_FILE
from provercal_host.certificate.dcc.measurements import VOLUMES
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_host.parsing import parse_table
from provercal_host.report.results import stated_volumes, what_is_stated
from provercal_host.verification.attachments import Attached, Unreadable, read_attached
from provercal_host.verification.findings import Findings
from provercal_wire import FormatError, records, signatures

_LARGEST_MB = 50


@dataclass
class FileVerdict:
    status: str  # issued, replaced, draft, altered, unknown, unconfirmed, foreign or unreadable
    message: str
    number: str = ""
    replaced_by: str = ""
    record: str = ""
    simulated: bool = False
    findings: Findings = field(default_factory=Findings)

    @property
    def passed(self) -> bool:
        return self.status == "issued" and not self.findings.problems

    @property
    def summary(self) -> str:
        faulty = self.status == "issued" and not self.passed
        return f"{self.status.upper()}{', WITH PROBLEMS' if faulty else ''}. {self.message}"


def verify_file(path: Path, archive: Archive | None) -> FileVerdict:
    pdf = read_bytes(path, _LARGEST_MB)
    if b"%PDF-" not in pdf[:1024]:
        raise Refusal(f"{path}: is not a PDF file")
    try:
        attached = read_attached(pdf)
    except Unreadable as error:
        return FileVerdict("unreadable", f"The file is damaged or locked ({error}).")
    if attached is None:
        return FileVerdict(
            "foreign",
            "It is no provercal certificate, or it was printed or saved again without its "
            "attachments.",
        )
    verdict = _standing(signatures.digest(pdf), attached.number, archive)
    try:
        _check_contents(attached, archive, verdict)
    except (FormatError, SheetError, Refusal) as error:
        kind = "record" if attached.record else "sheet"
        verdict.findings.problems.append(f"The attached {kind} cannot be used: {error}.")
    return verdict


def _standing(digest: str, number: str, archive: Archive | None) -> FileVerdict:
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
    status = "replaced" if issued.replaced_by else "issued"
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
    message += _successors(certificates, issued)
    return FileVerdict(status, message, issued.number, issued.replaced_by)


def _successors(certificates: CertificateStore, issued: IssuedCertificate) -> str:
    text, seen = "", {issued.number}
    while (later := certificates.numbered(issued.replaced_by)) and later.number not in seen:
        text += f" {issued.number} was replaced by {later.number} on {later.issued_on}"
        text += f" ({later.reason})."
        seen.add(later.number)
        issued = later
    return text


def _check_contents(attached: Attached, archive: Archive | None, verdict: FileVerdict) -> None:
    findings, corrected = verdict.findings, ""
    if attached.record:
        record = _signed_record(attached.record, archive, verdict)
        calibration, corrected = recompute(record)
        findings.notes += [corrected] if corrected else []
    elif attached.sheet and verdict.status == "draft":
        calibration = Calibration.from_json(parse_table(attached.sheet, Path(SHEET_FILE)))
        findings.notes.append("It carries a typed sheet, which has no signature.")
    else:
        findings.problems.append("Its record is no longer attached.")
        return
    stated = stated_volumes(calibration)[-1].with_uncertainty
    findings.confirmed.append(f"Computed again. {what_is_stated(calibration)}: {stated}.")
    if _agrees(attached, calibration):
        findings.confirmed.append("The attached DCC states the same volumes and uncertainties.")
    elif corrected:
        findings.problems.append(f"provercal {VERSION} corrects the result that it states.")
    else:
        findings.problems.append(
            f"The attached DCC's volumes or uncertainties are not what provercal {VERSION} "
            "computes from the observations."
        )
    verdict.simulated = calibration.simulated
    if calibration.simulated:
        findings.notes.append("SIMULATED: no real prover was measured.")
    if calibration.failed_checks:
        findings.notes.append(f"A check failed: {', '.join(calibration.failed_checks)}.")


def _signed_record(data: bytes, archive: Archive | None, verdict: FileVerdict) -> records.Record:
    findings = verdict.findings
    record = records.read_verified(data)
    verdict.record = record.name
    if archive and archive.public_key_of(record.controller) == records.claimed_key(data):
        findings.confirmed.append(f"Record {record.name} is signed by a key that the lab trusts.")
    else:
        findings.notes.append(
            f"Record {record.name} matches its signature, but only by the key that it carries "
            "itself, which does not show who made it."
        )
    if archive and archive.digest_of(record.name) not in (None, signatures.digest(data)):
        findings.problems.append(f"The archive holds another record {record.name}.")
    amendment = archive.summaries.amendment_of(record.name) if archive else None
    if amendment and not verdict.replaced_by:
        findings.problems.append(f"Its record has since been amended by record {amendment.name}.")
    return record


def _agrees(attached: Attached, calibration: Calibration) -> bool:
    result, limit = calibration.legacy.result, AGREEMENT * calibration.legacy.sheet.prover.nominal
    return set(attached.volumes) == set(VOLUMES) & set(result) and all(
        abs(volume - result[key]["volume_L"]) <= limit
        and abs(expanded - result[key]["expanded_uncertainty_L"]) <= limit
        for key, (volume, expanded) in attached.volumes.items()
    )
