"""Virtual time. It passes only when something sleeps or uses a wire."""

import heapq
import itertools
import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from types import SimpleNamespace

MORNING = datetime(2026, 6, 15, 9, 0, tzinfo=timezone(timedelta(hours=-6)))  # of time zero
# A generator that yields how many seconds to wait before it goes on.
Process = Iterator[float]


class VirtualClock:
    def __init__(self) -> None:
        self.time = 0.0
        self._waiting: list[tuple[float, int, Process]] = []
        self._order = itertools.count()
        self._next_at = math.inf

    def now(self) -> float:
        return self.time

    def start(self, process: Process) -> None:
        heapq.heappush(self._waiting, (self.time, next(self._order), process))
        self._next_at = self.time

    def sleep(self, seconds: float) -> None:
        until = self.time + seconds
        while self._next_at <= until:
            self.time, _, process = heapq.heappop(self._waiting)
            wait = next(process, None)
            if wait is not None:
                heapq.heappush(self._waiting, (self.time + wait, next(self._order), process))
            self._next_at = self._waiting[0][0] if self._waiting else math.inf
        self.time = until

    @contextmanager
    def driving_libraries(self) -> Iterator[None]:
        """Make the Adafruit libraries' `time.sleep` pass this clock's time, and no one else's."""
        virtual = SimpleNamespace(**{**vars(time), "sleep": self.sleep, "monotonic": self.now})
        libraries = [
            vars(module)
            for name, module in list(sys.modules.items())
            if name.startswith(("adafruit_", "cedargrove_")) and "time" in vars(module)
        ]
        before = [library["time"] for library in libraries]
        for library in libraries:
            library["time"] = virtual
        try:
            yield
        finally:
            for library, module in zip(libraries, before, strict=True):
                library["time"] = module
