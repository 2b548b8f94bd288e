"""What an issued certificate has, and a draft lacks."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReplacedCertificate:
    """The certificate that a correction replaces."""

    number: str
    issued_on: str
    digest: str  # of its PDF
    reason: str  # for the correction
    stored_text: str  # what it said, as `stored_text.to_stored_text` gave it


@dataclass(frozen=True)
class IssueDetails:
    """A certificate's number and date, and who authorised it."""

    number: str
    issued_on: str
    authorised_by: str
    despite: str = ""  # why it is issued, though a check failed or the review would stop it
    corrects: ReplacedCertificate | None = None
