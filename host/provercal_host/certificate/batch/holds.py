"""The reasons for which a prover gets no certificate in bulk. Each needs a person's decision."""

from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.record_fields import text_at
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.calibration import Calibration
from provercal_host.certificate.batch.outcome import HeldBack, HoldCode
from provercal_host.certificate.issuing import certificate_in_force
from provercal_host.register import Register
from provercal_host.register.packing import UNNAMED_CONTROLLER
from provercal_host.report.results import check_label
from provercal_host.verification.attachments import read_attachments
from provercal_host.verification.certificate_file import dcc_agrees


def held(
    record: RecordSummary, code: HoldCode, cause: str, for_customer: str = "", remedy: str = ""
) -> HeldBack:
    """Hold a record back. Without `for_customer`, the summary says that it is under review."""
    found = HeldBack(record.name, record.prover, code, cause, remedy=remedy)
    found.customer, found.simulated = record.customer, bool(record.simulated)
    found.for_customer = for_customer or found.for_customer
    return found


def without_record(
    job: str, records: list[RecordSummary], register: Register, archive: Archive
) -> list[HeldBack]:
    """Name each prover that the lab file lists for the job, and that has no record in it."""
    packs = (register.pack_for(name) for name in (UNNAMED_CONTROLLER, *archive.controllers()))
    listed = {
        text_at(order.sheet, "prover", "id"): text_at(order.sheet, "job", "customer")
        for pack in packs
        for order in pack.jobs
        if match_key(order.batch or order.id) == match_key(job)
    }
    recorded = {match_key(record.prover) for record in records}
    message = "The lab file lists it for this job, but the archive has no record of it."
    return [
        HeldBack("", prover, "no_record", message, "It has not been calibrated yet.", customer)
        for prover, customer in listed.items()
        if match_key(prover) not in recorded
    ]


def hold_for_its_record(
    archive: Archive, record: RecordSummary, of_prover: list[RecordSummary]
) -> HeldBack | None:
    """Judge a record without a certificate. `of_prover` has the job's records of its prover."""
    if not record.is_finished:
        reason = archive.record(record.name).reason.rstrip(".")
        cause = f" ({reason})." if reason else "."
        for_customer = "Its calibration was not completed" + cause
        return held(record, "not_finished", f"It is {record.status}{cause}", for_customer)
    if old := certificate_in_force(archive, record.name):
        return _to_correct(record, old, f"It amends the record of certificate {old.number}.")
    # An attempt that was given up casts doubt only on the records before it.
    at = of_prover.index(record)
    if rivals := [each for each in of_prover[:at] if each.is_finished] + of_prover[at + 1 :]:
        listed = ", ".join(f"{each.name} ({each.status})" for each in rivals)
        cause = f"The job also has record {listed} of this prover."
        remedy = "If this one is right, issue it alone, by the name of its record."
        return held(record, "several_records", cause, remedy=remedy)
    return None


def hold_for_its_result(record: RecordSummary, calibration: Calibration) -> HeldBack | None:
    """Judge a calibration that has been reviewed."""
    checks = calibration.result["checks"]
    if failed := " ".join(checks[name]["message"] for name in calibration.failed_checks):
        remedy = "Calibrate it again, or issue it alone with --despite REASON."
        labels = ", ".join(map(check_label, calibration.failed_checks))
        for_customer = f"Its calibration failed a check ({labels})."
        return held(record, "check_failed", f"A check has failed. {failed}", for_customer, remedy)
    if stops := " ".join(calibration.review_stops):
        remedy = "Mend the cause, or issue it alone with --despite REASON."
        return held(record, "review_stop", f"The review stops it. {stops}", remedy=remedy)
    return None


def hold_for_its_certificate(
    record: RecordSummary, calibration: Calibration, issued: IssuedCertificate, pdf: bytes
) -> HeldBack | None:
    """Judge a record with a certificate, which must state the figures that are computed now."""
    attached = read_attachments(pdf)
    if attached and dcc_agrees(attached, calibration):
        return None
    cause = f"This version of provercal corrects the result of certificate {issued.number}."
    return _to_correct(record, issued, cause)


def _to_correct(record: RecordSummary, old: IssuedCertificate, cause: str) -> HeldBack:
    remedy = f"Issue it alone, with --corrects {old.number} --reason TEXT."
    return held(record, "needs_correction", cause, f"{old.number} is being corrected.", remedy)
