"""Detect a gap in the polling of a sensor.

A sensor is polled only while its value is wanted, so what it buffered during a gap is stale.
"""

import math

_GAP_S = 1.0


class PollGapDetector:
    """Remembers when a sensor was last polled."""

    def __init__(self) -> None:
        self._polled_at = -math.inf

    def follows_a_gap(self, now: float) -> bool:
        """Note this poll. Return True if it is the first, or the first after a gap."""
        before, self._polled_at = self._polled_at, now
        return now - before > _GAP_S
