"""Reads the flow switch, and tells the main flow from splashes and gaps."""

import math
from collections import deque

_STEADY_S = 0.7
_CHATTER_EDGES, _CHATTER_S = 8, 8.0


class FlowMonitor:
    """Believes a change of the switch only once it has lasted a while.

    `began_at` and `stopped_at` are the times at which the switch changed for the last main flow.
    """

    def __init__(self) -> None:
        self.flowing = False
        self.began_at = -math.inf
        self.stopped_at = -math.inf
        self._wet = False
        self._edges: deque[float] = deque(maxlen=_CHATTER_EDGES)
        self._changed_at: float | None = None

    def chatters(self, now: float) -> bool:
        """Whether the switch has changed too often lately to be trusted."""
        return len(self._edges) == _CHATTER_EDGES and now - self._edges[0] < _CHATTER_S

    def observe(self, now: float, wet: bool) -> None:
        if wet != self._wet:
            self._wet = wet
            self._edges.append(now)
        if wet == self.flowing:
            self._changed_at = None
        elif self._changed_at is None:
            self._changed_at = now
        elif now - self._changed_at >= _STEADY_S:
            if wet:
                self.began_at = self._changed_at
            else:
                self.stopped_at = self._changed_at
            self.flowing, self._changed_at = wet, None
