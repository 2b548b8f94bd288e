"""Writes an over-pressure alarm to the journal while it is still sounding."""

import contextlib
import math
from typing import NamedTuple

from provercal_firmware.peripherals import Peripherals
from provercal_firmware.session import JobSession

_REWRITE_S = 1.0  # a rising peak is written at most this often


class _Peak(NamedTuple):
    """The highest pressure of one alarm. Any that is over the range counts as the higher."""

    over_range: bool
    kpa: float


class AlarmRecorder:
    """Follows the peak of each alarm, and journals it in the job that the prover belongs to."""

    def __init__(self, peripherals: Peripherals) -> None:
        self._peripherals = peripherals
        self.follow(None)

    def follow(self, session: JobSession | None) -> None:
        """Set the job that gets the alarms. A paused job keeps them until another is started."""
        self._session = session
        self._peak: _Peak | None = None
        self._written: _Peak | None = None
        self._written_at = -math.inf

    def poll(self) -> None:
        """Journal a rising peak, and the final one when the alarm ends. Call this on every turn."""
        pressure, now = self._peripherals.pressure, self._peripherals.now()
        if pressure.is_too_high and pressure.guard and pressure.guard.transducer:
            full = pressure.guard.transducer.full_kpa
            seen = _Peak(pressure.is_over_range, full if pressure.kpa is None else pressure.kpa)
            self._peak = max(self._peak or seen, seen)
            if self._peak != self._written and now - self._written_at >= _REWRITE_S:
                self._write(self._peak, now)
        elif self._peak:
            if self._peak != self._written or pressure.is_overruled:
                self._write(self._peak, now)
            self.follow(self._session)

    def _write(self, peak: _Peak, now: float) -> None:
        self._written, self._written_at = peak, now
        session, overruled = self._session, self._peripherals.pressure.is_overruled
        if session and not session.status:
            with contextlib.suppress(OSError):  # the session saves it before its next entry
                session.note_alarm(round(peak.kpa, 1), peak.over_range, overruled)
