"""Issues every fit record of a job, and writes the customer's summary.

Each certificate is a transaction of its own, and its file is written afterwards. A run that was
interrupted is therefore finished by running it again.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from provercal_host import find_calibration
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.certificate.batch import holds, summary
from provercal_host.certificate.batch.folder import FolderRefusal, JobFolder
from provercal_host.certificate.batch.outcome import BatchOutcome, Certified, HeldBack
from provercal_host.certificate.issuing import Issuer, IssueRequest, certificate_in_force
from provercal_host.certificate.stored_text import has_warning
from provercal_host.errors import Refusal
from provercal_host.files import write_whole
from provercal_host.report.pdf import page_count

_WILL_FOLLOW = "Its certificate will follow."

Progress = Callable[[Sequence[RecordSummary], str], Iterator[RecordSummary]]


def issue_job(
    issuer: Issuer, job: str, request: IssueRequest | None, folder: Path, progress: Progress
) -> BatchOutcome:
    """Issue what can be issued, in the order of the provers' ids. Nothing is issued twice.

    Without a `request`, issue nothing: only write the certificates in force, and the summary.
    """
    records = issuer.archive.summaries.of_job(job)
    if not records:
        raise Refusal(f"{job}: the archive has no such job; `provercal records` lists them")
    batch = _Batch(issuer, request, JobFolder(folder), records)
    for record in progress(in_order_of_provers(records), "Record"):
        batch.take(record)
    if issuer.register:
        lacking = holds.without_record(job, records, issuer.register, issuer.archive)
        batch.outcome.held_back += lacking
    batch.finish()
    return batch.outcome


def in_order_of_provers(records: list[RecordSummary]) -> list[RecordSummary]:
    return sorted(records, key=lambda each: _in_order(each.prover))


def _in_order(prover: str) -> list[tuple[int, str]]:
    """A key that sorts M-2 before M-10."""
    parts = re.split("([0-9]+)", match_key(prover))
    return [(int(part), "") if n % 2 else (0, part) for n, part in enumerate(parts)]


class _Batch:
    """One run over a job's records."""

    def __init__(
        self,
        issuer: Issuer,
        request: IssueRequest | None,
        folder: JobFolder,
        records: list[RecordSummary],
    ) -> None:
        self.outcome = BatchOutcome(records[0].job)
        self._issuer, self._archive = issuer, issuer.archive
        self._request, self._folder = request, folder
        self._is_stopped = False
        self._by_prover: dict[str, list[RecordSummary]] = {}
        for record in records:
            self._by_prover.setdefault(match_key(record.prover), []).append(record)

    def take(self, record: RecordSummary) -> None:
        """Issue a record, or find its certificate, or hold it back. A bad one costs no other."""
        try:
            with self._archive.writing():  # so that two commands at once issue it once
                found = self._certify(record)
        except FolderRefusal as refusal:
            self._stop(refusal)
            found = self._not_reached(record)
        except Refusal as refusal:
            found = holds.held(record, "refused", f"{refusal}.")
        if isinstance(found, HeldBack):
            self.outcome.held_back.append(found)
        else:
            self.outcome.certified.append(found)
            self._write(found)

    def finish(self) -> None:
        """Write the summaries, and note what the lab should know before it sends the folder."""
        outcome = self.outcome
        new = [each.certificate for each in outcome.certified if each.is_new]
        outcome.register_out_of_date = self._issuer.register_advice(new)
        for contents in summary.for_each_customer(outcome, self._issuer):
            try:
                path = self._folder.summary_file(outcome.job, contents.title, outcome.summaries)
                write_whole(path, summary.summary_pdf(contents, self._issuer.writer))
                outcome.summaries.append(path)
            except Refusal as refusal:
                outcome.problems.append(f"The summary was not written: {refusal}.")

    def _certify(self, record: RecordSummary) -> Certified | HeldBack:
        archive = self._archive
        standing = certificate_in_force(archive, record.name)
        if standing and standing.record == record.name:
            return self._issued_before(record, standing)
        self._warn_of_file(standing.number if standing else "", "awaits a correction")
        if hold := holds.hold_for_its_record(
            archive, record, self._by_prover[match_key(record.prover)]
        ):
            return hold
        calibration = find_calibration.in_archive(record.name, archive)
        findings = self._issuer.review(calibration)
        if hold := holds.hold_for_its_result(record, calibration):
            return hold
        if self._request is None:
            return holds.held(record, "stopped", "It is not issued yet.", _WILL_FOLLOW)
        if self._is_stopped:
            return self._not_reached(record)
        issued, pdf = self._issuer.issue(calibration, self._request)
        self._folder.require_free(issued.number)  # a refusal here uses up no number
        file = self._folder.file_of(issued.number)
        return Certified(issued, calibration, file, page_count(pdf), is_new=True, findings=findings)

    def _issued_before(
        self, record: RecordSummary, issued: IssuedCertificate
    ) -> Certified | HeldBack:
        """The summary must show the certificate's own figures, so they are compared."""
        certificates, number = self._archive.certificates, issued.number
        calibration = find_calibration.in_archive(record.name, self._archive)
        pdf = certificates.intact_pdf(issued)
        if hold := holds.hold_for_its_certificate(record, calibration, issued, pdf):
            return hold
        earlier = issued
        while replaced := certificates.numbered(earlier.replaces):
            self._warn_of_file(replaced.number, f"was replaced by {earlier.number}")
            earlier = replaced
        found = Certified(issued, calibration, self._folder.file_of(number), page_count(pdf), False)
        found.has_warning = has_warning(certificates.stored_text(number))
        return found

    def _write(self, found: Certified) -> None:
        number = found.certificate.number
        try:
            found.was_written = self._folder.put(number, self._archive.certificates.pdf(number))
        except Refusal as refusal:
            if found.is_new:
                self._stop(refusal)
            else:
                self.outcome.problems.append(f"{refusal}.")

    def _warn_of_file(self, number: str, state: str) -> None:
        if number and (path := self._folder.file_of(number)).exists():
            self.outcome.problems.append(f"{path}: {state}. Move it away, so that it is not sent.")

    def _stop(self, refusal: Refusal) -> None:
        self._is_stopped = True
        self.outcome.problems.append(f"{refusal}. Once that is mended, run this command again.")

    def _not_reached(self, record: RecordSummary) -> HeldBack:
        message = "Issuing stopped at a problem with the folder."
        return holds.held(record, "stopped", message, _WILL_FOLLOW)
