"""Issues a certificate: gives it a number, and puts it in the archive."""

from dataclasses import dataclass
from datetime import date

from provercal_host.archive import Archive
from provercal_host.archive.certificates import CertificateStore, IssuedCertificate
from provercal_host.calibration import Calibration
from provercal_host.certificate import typeset_certificate
from provercal_host.certificate.issue_details import IssueDetails, ReplacedCertificate
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import read_pictures
from provercal_host.errors import Refusal


@dataclass(frozen=True)
class IssueRequest:
    """The flags of `provercal issue`. Each but `by` may be empty."""

    by: str
    despite: str = ""
    corrects: str = ""
    reason: str = ""


def issue(
    archive: Archive,
    calibration: Calibration,
    request: IssueRequest,
    options: CertificateOptions,
    today: date,
) -> tuple[IssuedCertificate, bytes]:
    """Issue the certificate of an archived record, and return its entry and its PDF.

    A refusal uses up no number.
    """
    _check_request(request, calibration)
    pictures = read_pictures(options)  # slow, so before the archive is locked
    certificates = archive.certificates
    with archive.writing():
        corrects = _certificate_to_replace(archive, calibration.record_name, request)
        number = _next_number(certificates, f"{options.prefix}{today.year}-")
        details = IssueDetails(number, today.isoformat(), request.by, request.despite, corrects)
        pdf, stored_text = typeset_certificate(calibration, options, pictures, details)
        issued = IssuedCertificate(number, calibration.record_name, details.issued_on, request.by)
        if corrects:
            issued.replaces, issued.reason = corrects.number, corrects.reason
        certificates.add(issued, stored_text, pdf)
    return issued, pdf


def _check_request(request: IssueRequest, calibration: Calibration) -> None:
    if not request.by:
        raise Refusal(
            "--by: say who authorises it, here or as `authorised_by` under [certificate] in the "
            "lab file"
        )
    if bool(request.corrects) != bool(request.reason):
        raise Refusal("a correction needs both --corrects NUMBER and --reason TEXT")
    name, failed = calibration.record_name, ", ".join(calibration.failed_checks)
    if failed and not request.despite:
        raise Refusal(
            f"{name}: a check has failed ({failed}). To issue it all the same, give "
            "--despite REASON, which is printed on the certificate"
        )
    if calibration.review_stops and not request.despite:
        raise Refusal(
            f"{name}: the review stops it. {' '.join(calibration.review_stops)} A slip "
            "in a sheet is corrected with `provercal import SHEET --amends "
            f"{name}`. To issue it as it is, give --despite REASON, which is printed "
            "on the certificate"
        )
    if request.despite and not (failed or calibration.review_stops):
        raise Refusal(
            f"--despite: no check of record {name} has failed, and its review stops nothing"
        )


def _certificate_to_replace(
    archive: Archive, record: str, request: IssueRequest
) -> ReplacedCertificate | None:
    """Return the certificate that the request corrects, if any.

    A record and those that it amends may have only one valid certificate between them.
    """
    if amendment := archive.summaries.amendment_of(record):
        raise Refusal(f"{record}: it was amended by record {amendment.name}; issue from that")
    certificates = archive.certificates
    earlier = [
        each for name in _amendment_chain(archive, record) for each in certificates.of_record(name)
    ]
    if not request.corrects:
        if standing := next((each for each in earlier if not each.replaced_by), None):
            raise Refusal(
                f"{record}: certificate {standing.number} already stands for record "
                f"{standing.record}. To replace it, add --corrects {standing.number} --reason "
                f"TEXT; for a copy, run `provercal certificate {standing.number} -o FILE.pdf`"
            )
        return None
    old = certificates.numbered(request.corrects)
    if old is None:
        raise Refusal(f"--corrects: the archive has no certificate {request.corrects}")
    if old.replaced_by:
        raise Refusal(f"--corrects: {old.number} was already replaced by {old.replaced_by}")
    if old not in earlier:
        raise Refusal(
            f"--corrects: {old.number} is for record {old.record}, which record {record} "
            "does not amend"
        )
    stored_text = certificates.stored_text(old.number)
    return ReplacedCertificate(old.number, old.issued_on, old.digest, request.reason, stored_text)


def _amendment_chain(archive: Archive, record: str) -> list[str]:
    """Name the record, the one that it amends, and so on."""
    names: list[str] = []
    while record and record not in names:
        names.append(record)
        summary = archive.summaries.named(record)
        record = summary.amends if summary else ""
    return names


def _next_number(certificates: CertificateStore, start: str) -> str:
    serials = (number[len(start) :] for number in certificates.numbers_from(start))
    return f"{start}{max((int(each) for each in serials if each.isdecimal()), default=0) + 1:04d}"
