"""Prompts that show the pressure: reaching a step, waiting for it to settle, and venting."""

import math
from collections import deque
from typing import Any, TypeVar

from provercal_firmware.peripherals import Instruments, buzzer
from provercal_firmware.peripherals.settling import Rest, Settling
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.screens import Meter, Screen
from provercal_firmware.steps import HoldPressure, Pressurise, Step, Vent
from provercal_hal.ports import Key

AnyStep = TypeVar("AnyStep", bound=Step)

_BAND_KPA, _BAND_SHARE = 20.0, 0.03  # a prover's gauge may be this far from the transducer
_AT_REST = Rest(window_s=10.0, slope_per_s=0.06, scatter=1.5)  # kPa: 0.5 psi a minute
_BLIND_WAIT_S = _NO_RISE_S = 60.0
# Cooling gas falls ever more slowly; a leak keeps its pace. Two spans are compared.
_SPAN_S, _FIRST_JUDGED_S, _KEEPS_ITS_PACE = 30.0, 90.0, 0.75
_LONGEST_HOLD_S = 300.0
_LARGEST_ZERO_KPA = 35.0


class _PressurePrompt(Prompt[AnyStep]):
    def __init__(self, step: AnyStep, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self.pressure = instruments.pressure

    def _live(self, *keys: tuple[str, str], **parts: Any) -> Screen:
        pressure = self.pressure
        if pressure.kpa is None:
            return self._screen(*keys, **{"alert": pressure.trouble} | parts)
        return self._screen(*keys, big=pressure.number(pressure.kpa), unit=pressure.symbol, **parts)


class PressurisePrompt(_PressurePrompt[Pressurise]):
    """The transducer only guides: the prover's own gauge says when the step is reached."""

    def __init__(self, step: Pressurise, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._band = max(_BAND_KPA, _BAND_SHARE * step.kpa)
        self._arrived = self._side() == 0
        self._began = instruments.now()

    def tick(self) -> Outcome:
        arrived = self._side() == 0
        if arrived and not self._arrived:
            self.instruments.beeper.play(buzzer.ARRIVED)
        self._arrived = arrived
        return None

    def press(self, key: Key) -> Outcome:
        if key is not Key.OK:
            return super().press(key)
        kpa = self.pressure.kpa
        return Answer({} if kpa is None else {"kpa": round(kpa, 2)})

    def screen(self) -> Screen:
        step, pressure, side = self.step, self.pressure, self._side()
        ok = ("OK", f"Gauge at {step.label.split()[0]}")
        if pressure.kpa is None or pressure.guard is None:
            return self._live(ok, text=f"Close the gas vent. {step.text} Then close the valves.")
        move = {-1: "Raise to", 0: "Hold at", 1: "Bleed to"}[side or 0]
        title = step.title if step.trim and side == 0 else f"{move} {step.label}"
        span = max(2.5 * self._band, 0.3 * step.kpa, 120.0)
        needle = min(max((pressure.kpa - step.kpa) / span, -1.0), 1.0)
        meter = Meter(round(needle, 2), self._band / span)
        text = "Close the valves." if side == 0 and not step.trim else step.text
        if not pressure.shows:
            text = "Close the gas vent, then give gas."
            if self.instruments.now() - self._began > _NO_RISE_S:
                text = "No rise? Close the gas vent and the top. Connect the gas."
        return self._live(ok, title=title, meter=meter, text=text)

    def _side(self) -> int | None:
        if self.pressure.kpa is None:
            return None
        excess = self.pressure.kpa - self.step.kpa
        return 0 if abs(excess) <= self._band else 1 if excess > 0 else -1


class HoldPrompt(_PressurePrompt[HoldPressure]):
    def __init__(self, step: HoldPressure, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._began = instruments.now()
        self._settling = Settling(_AT_REST)
        self._history: deque[tuple[float, float]] = deque()

    def tick(self) -> Outcome:
        now, pressure = self.instruments.now(), self.pressure
        if pressure.kpa is None:
            self._settling.clear()
            self._history.clear()
            return self._done("unwatched") if now - self._began >= _BLIND_WAIT_S else None
        if self._history and self._history[-1][0] == pressure.sampled_at:
            return None
        self._history.append((pressure.sampled_at, pressure.kpa))
        self._settling.add(pressure.sampled_at, pressure.kpa)
        if self._settling.settled:
            return self._done("settled")
        if now - self._history[0][0] >= _FIRST_JUDGED_S:
            earlier, later = self._fall(now - _SPAN_S), self._fall(now)
            still_falling = later > _AT_REST.slope_per_s * _SPAN_S
            if still_falling and _KEEPS_ITS_PACE * earlier < later < earlier / _KEEPS_ITS_PACE:
                return self._done("falling", fall_kpa_per_min=round(later * 60 / _SPAN_S, 2))
        return self._done("restless") if now - self._began >= _LONGEST_HOLD_S else None

    def screen(self) -> Screen:
        if self.pressure.kpa is not None:
            return self._live()
        left = max(math.ceil(self._began + _BLIND_WAIT_S - self.instruments.now()), 0)
        return self._screen(
            ("1", "It keeps falling"), big=str(left), unit="s", text="Watch the prover's gauge."
        )

    def press(self, key: Key) -> Outcome:
        blind = self.pressure.kpa is None
        return self._done("falling") if blind and key is Key.ONE else super().press(key)

    def _fall(self, until: float) -> float:
        return self._around(until - _SPAN_S) - self._around(until)

    def _around(self, time: float) -> float:
        near = sorted(self._history, key=lambda sample: abs(sample[0] - time + 1))[:9]
        return sum(kpa for _, kpa in near) / len(near)

    def _done(self, state: str, **details: float) -> Answer:
        self.instruments.beeper.play(buzzer.TAKEN if state == "settled" else buzzer.NOW)
        return Answer({"state": state, **details})


class VentPrompt(_PressurePrompt[Vent]):
    """Passes only on a transducer that reads zero or, without one, on the crew's word."""

    def press(self, key: Key) -> Outcome:
        pressure = self.pressure
        if key is Key.OK and pressure.kpa is not None and self._at_zero():
            return Answer({"by": "transducer", "kpa": round(pressure.kpa, 2)})
        if key is Key.ONE and pressure.kpa is None:
            return Answer({"by": "gauge"})
        if key is Key.NINE and not self._at_zero():
            pressure.distrust()
            return None
        return super().press(key)

    def screen(self) -> Screen:
        if self.pressure.kpa is None:
            text = "Open the gas vent. Tap the prover's gauge, and read it."
            return self._live(("1", "It reads zero"), title="Vent, and check the gauge", text=text)
        if self._at_zero():
            return self._live(("OK", "Go on"))
        text = "Open the gas vent. Loosen nothing."
        return self._live(("9", "Transducer wrong"), title="Bleed to zero", text=text)

    def _at_zero(self) -> bool:
        if self.step.zeroing and self.pressure.kpa is not None:
            return abs(self.pressure.kpa) <= _LARGEST_ZERO_KPA
        return not self.pressure.shows


class ShowPressurePrompt(_PressurePrompt[Step]):
    def press(self, key: Key) -> Outcome:
        return Answer(True) if key is Key.OK else super().press(key)

    def screen(self) -> Screen:
        return self._live(("OK", "Go on"))


class OverPressurePrompt(_PressurePrompt[Step]):
    """Covers whatever else is showing, until the pressure is down."""

    def __init__(self, step: Step, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._sounded_at = -math.inf

    def tick(self) -> Outcome:
        now = self.instruments.now()
        if now - self._sounded_at >= 1.0:
            self._sounded_at = now
            self.instruments.beeper.play(buzzer.ALARM)
        return None

    def press(self, key: Key) -> Outcome:
        if key is Key.NINE:
            self.pressure.distrust()
        return None

    def screen(self) -> Screen:
        pressure = self.pressure
        limit = pressure.number(pressure.guard.working_kpa if pressure.guard else None)
        alert = f"The limit is {limit} {pressure.symbol}."
        alert += f"\n{pressure.trouble}" if pressure.trouble else ""
        return self._live(("9", "Gauge is safe: transducer wrong"), alert=alert)
