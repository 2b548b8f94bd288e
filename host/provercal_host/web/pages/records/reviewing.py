"""Loads and reviews one record, for the pages that show it and issue it."""

from dataclasses import dataclass, replace
from datetime import date

import flask

from provercal_host import find_calibration
from provercal_host.archive import Archive
from provercal_host.archive.summaries import RecordSummary
from provercal_host.calibration import Calibration
from provercal_host.certificate.issuing import review_for_issue
from provercal_host.certificate.item_and_job import missing_details
from provercal_host.certificate.options import CertificateOptions, certificate_options_of
from provercal_host.register import Register
from provercal_host.report import results
from provercal_host.review.findings import ReviewFinding
from provercal_wire import signatures

# The commands word these for someone who edits the lab file. A browser has the Register for that.
_REWORDED = {
    "example_lab": "The lab's name is still the example's. Put your own in the register.",
    "no_country": (
        "The digital certificate in the PDF is not valid without the lab's country. Give it in "
        "the register, with the settings for certificates."
    ),
    "state_reading_uncertainty": (
        "A reading counts as a quarter of a division. A lab that reads more closely can state "
        "that in the register, with its uncertainties."
    ),
}


@dataclass
class ReviewedRecord:
    """A finished record with what the review finds today."""

    calibration: Calibration
    findings: list[ReviewFinding]

    @property
    def objections(self) -> list[str]:
        """The failed checks and the review's stops. To issue despite them takes a reason."""
        return self.failed_checks + self.calibration.review_stops

    @property
    def failed_checks(self) -> list[str]:
        checks, failed = self.calibration.result["checks"], self.calibration.failed_checks
        return [f"{results.check_label(name)}: {checks[name]['message']}" for name in failed]

    @property
    def objections_digest(self) -> str:
        """A form sends this back, so that nobody accepts an objection that was not on the page."""
        return signatures.digest("\n".join(self.objections).encode())

    @property
    def not_recorded(self) -> list[str]:
        return missing_details(self.calibration)


def summary_asked_for(archive: Archive) -> RecordSummary:
    summary = archive.summaries.named(name := flask.request.args.get("name", ""))
    return summary or flask.abort(404, f"The archive has no record named “{name}”.")


def reviewed(name: str, archive: Archive, register: Register | None) -> ReviewedRecord:
    """Raises Refusal for a record that has no result, or that is damaged."""
    calibration = find_calibration.in_archive(name, archive)
    found = review_for_issue(calibration, register, archive, date.today())
    findings = [replace(each, message=_REWORDED.get(each.code, each.message)) for each in found]
    return ReviewedRecord(calibration, findings)


def advice_of(calibration: Calibration) -> dict[str, list[str]]:
    """What would settle each undecided verdict, by the label of its volume."""
    return {
        stated.label: [_REWORDED.get(each["code"], each["message"]) for each in advice]
        for stated in results.stated_volumes(calibration)
        if (advice := stated.decision.get("conformity_advice"))
    }


def options_asked_for(register: Register | None) -> CertificateOptions:
    """The lab's options for certificates, in the form that the request names."""
    is_short = flask.request.values.get("form") == "short"
    return replace(certificate_options_of(register), short=is_short)
