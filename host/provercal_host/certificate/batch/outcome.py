"""What became of each record of a job, when all of them were to be issued."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.summaries import match_key
from provercal_host.calibration import Calibration
from provercal_host.review.findings import ReviewFinding

HoldCode = Literal[
    "no_record",
    "not_finished",
    "several_records",
    "check_failed",
    "review_stop",
    "needs_correction",
    "refused",
    "stopped",
]


@dataclass
class Certified:
    """A record with a certificate in force."""

    certificate: IssuedCertificate
    calibration: Calibration
    file: Path
    pages: int
    is_new: bool  # False if it was issued before this command
    has_warning: bool = False  # whether it was issued with --despite
    was_written: bool = False  # whether this command wrote its file
    findings: list[ReviewFinding] = field(default_factory=list)  # the review's, if it is new


@dataclass
class HeldBack:
    """A record that got no certificate, or a prover of the job that has no record."""

    record: str
    prover: str
    code: HoldCode
    cause: str  # for the lab
    for_customer: str = "Its results are still under review by the laboratory."
    customer: str = ""
    simulated: bool = False
    remedy: str = ""  # what to do at the command line

    @property
    def message(self) -> str:
        return f"{self.cause} {self.remedy}".strip()


@dataclass
class BatchOutcome:
    """All that `provercal issue --all` did, and left undone."""

    job: str
    certified: list[Certified] = field(default_factory=list)
    held_back: list[HeldBack] = field(default_factory=list)
    summaries: list[Path] = field(default_factory=list)  # one for each customer
    problems: list[str] = field(default_factory=list)  # with the folder and its files
    register_out_of_date: list[str] = field(default_factory=list)

    def without_certificate(self) -> list[HeldBack]:
        """Return what was held back of the provers that have no certificate in force."""
        certified = {match_key(each.calibration.sheet.prover.id) for each in self.certified}
        return [each for each in self.held_back if match_key(each.prover) not in certified]

    @property
    def is_complete(self) -> bool:
        """Whether nothing is left to do. An attempt that was given up and repeated is no fault."""
        is_any_left = any(each.code != "not_finished" for each in self.held_back)
        return not (is_any_left or self.without_certificate() or self.problems)
