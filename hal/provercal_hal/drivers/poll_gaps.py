"""A sensor is polled only while its value is wanted. What it held over a pause is stale."""

import math

_PAUSE_S = 1.0


class PollGapDetector:
    def __init__(self) -> None:
        self._polled_at = -math.inf

    def ended(self, now: float) -> bool:
        """To be called at every poll. True at the first, and at the first after a pause."""
        before, self._polled_at = self._polled_at, now
        return now - before > _PAUSE_S
