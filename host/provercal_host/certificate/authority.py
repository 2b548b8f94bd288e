"""What issuing adds to a draft."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Correction:
    number: str  # of the certificate that is replaced
    issued_on: str
    digest: str
    reason: str
    lines: str  # what that one said, as `changes.stored` gave it


@dataclass(frozen=True)
class Authority:
    number: str
    issued_on: str
    authorised_by: str
    despite: str = (
        ""  # why it is issued though a check failed, or `Calibration.review_stops` objects
    )
    corrects: Correction | None = None
