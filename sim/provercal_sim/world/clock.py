"""Virtual time, which passes only when something sleeps or transfers bytes."""

import heapq
import itertools
import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from types import SimpleNamespace

# The date and time at which the virtual clock reads zero.
MORNING = datetime(2026, 6, 15, 9, 0, tzinfo=timezone(timedelta(hours=-6)))
# A generator that yields how many seconds to wait before it goes on.
Process = Iterator[float]


class VirtualClock:
    """A `Clock` for the firmware, and the scheduler of the simulation's processes."""

    def __init__(self) -> None:
        self.time = 0.0
        self._waiting: list[tuple[float, int, Process]] = []
        self._order = itertools.count()
        self._next_at = math.inf

    def now(self) -> float:
        return self.time

    def start(self, process: Process) -> None:
        """Schedule a process. It first runs during the next sleep."""
        heapq.heappush(self._waiting, (self.time, next(self._order), process))
        self._next_at = self.time

    def sleep(self, seconds: float) -> None:
        """Advance the time, and run each process that falls due on the way."""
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
        """Make the chip libraries sleep in virtual time. Other modules keep the real `time`."""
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
