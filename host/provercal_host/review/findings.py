"""What a review can find."""

from dataclasses import dataclass

STOP, DEVIATION, WARNING = "stop", "deviation", "warning"


@dataclass(frozen=True)
class Finding:
    kind: str  # STOP holds back an issue, and a DEVIATION is printed on the certificate
    code: str
    message: str
