"""What a review can find."""

from dataclasses import dataclass, field

from provercal_core.results.types import Values

# A stop holds back an issue. A deviation is printed on the certificate. A warning is only shown.
STOP, DEVIATION, WARNING = "stop", "deviation", "warning"


@dataclass(frozen=True)
class ReviewFinding:
    """One thing that the review found. A deviation has the `values` behind its message."""

    kind: str
    code: str
    message: str
    values: Values = field(default_factory=dict)
