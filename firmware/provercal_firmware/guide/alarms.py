"""Journals an over-pressure as it happens, in the job whose prover it is."""

import contextlib
import math

from provercal_firmware.peripherals import Instruments
from provercal_firmware.session import Session

_REWRITE_S = 1.0  # a rising peak is written no more often


class AlarmRecorder:
    def __init__(self, instruments: Instruments) -> None:
        self._instruments = instruments
        self.follow(None)

    def follow(self, session: Session | None) -> None:
        """The job whose guard is on. That holds while it is paused, until another is taken up."""
        self._session = session
        self._peak: tuple[bool, float] | None = None  # over the range, and kPa
        self._written: tuple[bool, float] | None = None
        self._written_at = -math.inf

    def poll(self) -> None:
        pressure, now = self._instruments.pressure, self._instruments.now()
        if pressure.is_too_high and pressure.guard and pressure.guard.transducer:
            full = pressure.guard.transducer.full_kpa
            seen = pressure.is_over_range, full if pressure.kpa is None else pressure.kpa
            self._peak = max(self._peak or seen, seen)
            if self._peak != self._written and now - self._written_at >= _REWRITE_S:
                self._write(self._peak, now)
        elif self._peak:
            if self._peak != self._written or pressure.is_distrusted:
                self._write(self._peak, now)
            self.follow(self._session)

    def _write(self, peak: tuple[bool, float], now: float) -> None:
        self._written, self._written_at = peak, now
        session, overruled = self._session, self._instruments.pressure.is_distrusted
        if session and not session.status:
            alarm = {"peak_kpa": round(peak[1], 1), "over_range": peak[0], "overruled": overruled}
            with contextlib.suppress(OSError):  # the session saves it before its next entry
                session.note_alarm(alarm)
