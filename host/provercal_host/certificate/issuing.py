"""Issues a certificate: gives it a number, and puts it in the archive."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from provercal_host.archive import Archive
from provercal_host.archive.certificates import CertificateStore, IssuedCertificate
from provercal_host.calibration import Calibration
from provercal_host.certificate import CertificateWriter
from provercal_host.certificate.issue_details import IssueDetails, ReplacedCertificate
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.review import review
from provercal_host.review.findings import STOP, ReviewFinding


@dataclass(frozen=True)
class IssueRequest:
    """The flags of `provercal issue`. Each but `by` may be empty."""

    by: str
    despite: str = ""
    corrects: str = ""
    reason: str = ""

    def __post_init__(self) -> None:
        if not self.by:
            raise Refusal(
                "--by: say who authorises it, here or as `authorised_by` under [certificate] in "
                "the lab file"
            )


@dataclass
class Issuer:
    """Reviews and issues any number of an archive's records, on one day."""

    archive: Archive
    register: Register | None
    writer: CertificateWriter
    today: date

    @cached_property
    def _charts(self) -> ControlCharts | None:
        return ControlCharts(self.archive, self.register.chart_settings) if self.register else None

    def review(self, calibration: Calibration) -> list[ReviewFinding]:
        return review_for_issue(calibration, self.register, self.archive, self.today, self._charts)

    def issue(
        self, calibration: Calibration, request: IssueRequest
    ) -> tuple[IssuedCertificate, bytes]:
        """Issue the certificate of a reviewed record, and return its entry and its PDF.

        A refusal uses up no number.
        """
        _check_request(request, calibration)
        archive, record, day = self.archive, calibration.record_name, self.today.isoformat()
        with archive.writing():
            corrects = _certificate_to_replace(archive, record, request)
            start = f"{self.writer.options.prefix}{self.today.year}-"
            number = _next_number(archive.certificates, start)
            details = IssueDetails(number, day, request.by, request.despite, corrects)
            pdf, stored_text = self.writer.typeset(calibration, details)
            issued = IssuedCertificate(number, record, day, request.by)
            if corrects:
                issued.replaces, issued.reason = corrects.number, corrects.reason
            archive.certificates.add(issued, stored_text, pdf)
            if self.register:
                own_standards.note_issue(issued, self.register, archive)
        return issued, pdf

    def register_advice(self, issued: list[IssuedCertificate]) -> list[str]:
        """Say which of the register's standards these new certificates have outdated."""
        numbers = {each.number for each in issued}
        outdated = own_standards.outdated(self.register, self.archive) if self.register else ()
        return [each.advice for each in outdated if each.issued.number in numbers]


def review_for_issue(
    calibration: Calibration,
    register: Register | None,
    archive: Archive,
    today: date,
    charts: ControlCharts | None = None,
) -> list[ReviewFinding]:
    """Review a calibration, and note on it what stops an issue."""
    findings = review(calibration, register, archive, today, charts)
    calibration.review_stops = [each.message for each in findings if each.kind == STOP]
    return findings


def certificate_in_force(archive: Archive, record: str) -> IssuedCertificate | None:
    """Return the certificate that stands for a record, or for one that it amends."""
    return next((each for each in certificates_of(archive, record) if not each.replaced_by), None)


def _check_request(request: IssueRequest, calibration: Calibration) -> None:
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
    if not request.corrects:
        if standing := certificate_in_force(archive, record):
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
    if old not in certificates_of(archive, record):
        raise Refusal(
            f"--corrects: {old.number} is for record {old.record}, which record {record} "
            "does not amend"
        )
    return as_replaced(certificates, old, request.reason)


def as_replaced(
    certificates: CertificateStore, old: IssuedCertificate, reason: str
) -> ReplacedCertificate:
    """Return what a correction needs to know of the certificate that it replaces."""
    stored_text = certificates.stored_text(old.number)
    return ReplacedCertificate(old.number, old.issued_on, old.digest, reason, stored_text)


def certificates_of(archive: Archive, record: str) -> list[IssuedCertificate]:
    """Return the certificates of the record, of the one that it amends, and so on."""
    names: list[str] = []
    while record and record not in names:
        names.append(record)
        summary = archive.summaries.named(record)
        record = summary.amends if summary else ""
    return [each for name in names for each in archive.certificates.of_record(name)]


def _next_number(certificates: CertificateStore, start: str) -> str:
    serials = (number[len(start) :] for number in certificates.numbers_from(start))
    return f"{start}{max((int(each) for each in serials if each.isdecimal()), default=0) + 1:04d}"
