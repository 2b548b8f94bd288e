"""Watches the prover's pressure, whatever step the job is at."""

import math

from provercal_core.rounding import fixed, places_for
from provercal_firmware.pressure_guard import PressureGuard
from provercal_hal.ports import DeviceFault, LoopCalibration, OverRange, PressureSensor

VENTED_KPA = 7.0  # 1 psig; up to this, a prover counts as vented
_CLOSED_PERIOD_S, _OPEN_PERIOD_S = 0.2, 1.0


class PressureMonitor:
    """Samples the transducer. `kpa` is None while the pressure is unknown, and `fault` says why."""

    def __init__(self, transducer: PressureSensor | None) -> None:
        self._transducer = transducer
        self.guard: PressureGuard | None = None
        self.kpa: float | None = None
        self.fault = ""
        self.sampled_at = -math.inf
        self.vented = False  # seen or confirmed at zero, and not closed up since
        self.is_over_range = False
        self.is_overruled = False

    def watch(self, guard: PressureGuard | None, now: float) -> None:
        """Use this guard from now on. None stops the sampling."""
        if guard != self.guard:
            self.guard, self.kpa, self.vented, self.is_over_range = guard, None, False, False
            self.sampled_at = -math.inf
            self.poll(now)

    def reset(self) -> None:
        """Forget the last prover, before the next job."""
        self.watch(None, 0.0)
        self.is_overruled = False

    def poll(self, now: float) -> None:
        guard = self.guard
        if guard is None:
            return
        if now - self.sampled_at >= (_OPEN_PERIOD_S if guard.is_open else _CLOSED_PERIOD_S):
            self.sampled_at = now
            self._sample(guard)
        if self.is_pressurised or not guard.is_open:
            self.vented = False
        elif self.kpa is not None:
            self.vented = True

    @property
    def is_pressurised(self) -> bool:
        return self.is_over_range or (self.kpa is not None and self.kpa > VENTED_KPA)

    @property
    def is_too_high(self) -> bool:
        limit = self.guard.working_kpa if self.guard else math.inf
        return self.is_over_range or (self.kpa is not None and self.kpa > limit)

    @property
    def forbids_opening(self) -> bool:
        """Whether the current step needs an open prover, which is not known to be vented."""
        return self.guard is not None and self.guard.is_open and not self.vented

    def overrule(self) -> None:
        """Ignore the transducer until it reads zero, since the crew says that it is wrong."""
        self.is_overruled = True
        self._set_unknown("set aside")

    def number(self, kpa: float | None) -> str:
        """Return a pressure's digits in the job's unit, to about 1 kPa."""
        if kpa is None or self.guard is None:
            return "– – –"
        unit = self.guard.unit
        return fixed(unit.from_base(kpa), places_for(unit.from_base(1.0), 1))

    @property
    def symbol(self) -> str:
        return self.guard.unit.symbol if self.guard else ""

    def _sample(self, guard: PressureGuard) -> None:
        fitted = guard.transducer
        if self._transducer is None or fitted is None:
            self._set_unknown("none fitted")
            return
        calibration = LoopCalibration(fitted.zero_ma, fitted.full_ma, fitted.full_kpa)
        try:
            kpa = self._transducer.read(calibration) - guard.zero_kpa
        except DeviceFault as fault:
            self._set_unknown("set aside" if self.is_overruled else str(fault))
            self.is_over_range = isinstance(fault, OverRange) and not self.is_overruled
            return
        self.is_overruled = self.is_overruled and kpa > VENTED_KPA
        if not self.is_overruled:
            self.kpa, self.fault, self.is_over_range = kpa, "", False

    def _set_unknown(self, fault: str) -> None:
        self.kpa, self.fault, self.is_over_range = None, f"Transducer: {fault}.", False
