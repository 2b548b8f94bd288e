"""The prompts that show the pressure: setting it, holding it, venting, and the alarm."""

import math
from collections import deque
from typing import Unpack

from provercal_firmware.answers import HoldState
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.peripherals.settling import Settling, SettlingLimits
from provercal_firmware.prompts.base import Prompt, Response, ScreenParts, StepType_co
from provercal_firmware.screens import Meter, Screen
from provercal_firmware.steps import Answer, Confirm, HoldPressure, Pressurise, Vent
from provercal_hal.ports import Key

_BAND_KPA, _BAND_SHARE = 20.0, 0.03  # a prover's gauge may be this far from the transducer
_AT_REST = SettlingLimits(window_s=10.0, slope_per_s=0.06, scatter=1.5)  # kPa: 0.5 psi a minute
_BLIND_WAIT_S = 60.0  # the time that the gas gets to settle, if no transducer can watch it
_NO_RISE_S = 60.0  # after this long without pressure, the screen says what to check
# Cooling gas falls ever more slowly; a leak keeps its pace. Two spans are compared.
_SPAN_S, _FIRST_JUDGED_S, _KEEPS_ITS_PACE = 30.0, 90.0, 0.75
_LONGEST_HOLD_S = 300.0
_LARGEST_ZERO_KPA = 35.0


class _PressurePrompt(Prompt[StepType_co]):
    """A prompt whose screen has the transducer's live reading, or else its fault."""

    def __init__(self, step: StepType_co, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self.pressure = peripherals.pressure

    def _live(self, *keys: tuple[str, str], **parts: Unpack[ScreenParts]) -> Screen:
        pressure = self.pressure
        if pressure.kpa is None:
            parts.setdefault("alert", pressure.fault)
        else:
            parts["big"], parts["unit"] = pressure.number(pressure.kpa), pressure.symbol
        return self._screen(*keys, **parts)


class PressurisePrompt(_PressurePrompt[Pressurise]):
    """Guides the crew by the transducer. The prover's own gauge decides when to press OK."""

    def __init__(self, step: Pressurise, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._band = max(_BAND_KPA, _BAND_SHARE * step.kpa)
        self._arrived = self._side() == 0
        self._began = peripherals.now()

    def tick(self) -> Response:
        arrived = self._side() == 0
        if arrived and not self._arrived:
            self.peripherals.beeper.play(buzzer.ARRIVED)
        self._arrived = arrived
        return None

    def press(self, key: Key) -> Response:
        if key is not Key.OK:
            return super().press(key)
        kpa = self.pressure.kpa
        return self.step.answer({} if kpa is None else {"kpa": round(kpa, 2)})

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
        if not pressure.is_pressurised:
            text = "Close the gas vent, then give gas."
            if self.peripherals.now() - self._began > _NO_RISE_S:
                text = "No rise? Close the gas vent and the top. Connect the gas."
        return self._live(ok, title=title, meter=meter, text=text)

    def _side(self) -> int | None:
        """Return -1 below the target band, 0 in it, 1 above it, and None if it is unknown."""
        if self.pressure.kpa is None:
            return None
        excess = self.pressure.kpa - self.step.kpa
        return 0 if abs(excess) <= self._band else 1 if excess > 0 else -1


class HoldPrompt(_PressurePrompt[HoldPressure]):
    """Waits until the pressure has settled, or until it is clear that it leaks."""

    def __init__(self, step: HoldPressure, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._began = peripherals.now()
        self._settling = Settling(_AT_REST)
        self._history: deque[tuple[float, float]] = deque()

    def tick(self) -> Response:
        now, pressure = self.peripherals.now(), self.pressure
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
                return self._done("falling", round(later * 60 / _SPAN_S, 2))
        return self._done("restless") if now - self._began >= _LONGEST_HOLD_S else None

    def screen(self) -> Screen:
        if self.pressure.kpa is not None:
            return self._live()
        left = max(math.ceil(self._began + _BLIND_WAIT_S - self.peripherals.now()), 0)
        return self._screen(
            ("1", "It keeps falling"), big=str(left), unit="s", text="Watch the prover's gauge."
        )

    def press(self, key: Key) -> Response:
        blind = self.pressure.kpa is None
        return self._done("falling") if blind and key is Key.ONE else super().press(key)

    def _fall(self, until: float) -> float:
        """Return how far the pressure fell in the span that ended at this time."""
        return self._kpa_around(until - _SPAN_S) - self._kpa_around(until)

    def _kpa_around(self, time: float) -> float:
        near = sorted(self._history, key=lambda sample: abs(sample[0] - time + 1))[:9]
        return sum(kpa for _, kpa in near) / len(near)

    def _done(self, state: HoldState, fall_kpa_per_min: float | None = None) -> Answer:
        self.peripherals.beeper.play(buzzer.TAKEN if state == "settled" else buzzer.NOW)
        if fall_kpa_per_min is None:
            return self.step.answer({"state": state})
        return self.step.answer({"state": state, "fall_kpa_per_min": fall_kpa_per_min})


class VentPrompt(_PressurePrompt[Vent]):
    """Passes only when the transducer reads zero or, without one, when the crew says so."""

    def press(self, key: Key) -> Response:
        pressure = self.pressure
        if key is Key.OK and pressure.kpa is not None and self._at_zero():
            return self.step.answer({"by": "transducer", "kpa": round(pressure.kpa, 2)})
        if key is Key.ONE and pressure.kpa is None:
            return self.step.answer({"by": "gauge"})
        if key is Key.NINE and not self._at_zero():
            pressure.overrule()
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
        return not self.pressure.is_pressurised


class ShowPressurePrompt(_PressurePrompt[Confirm]):
    """Shows the pressure until OK is pressed."""

    def press(self, key: Key) -> Response:
        return self.step.answer(True) if key is Key.OK else super().press(key)

    def screen(self) -> Screen:
        return self._live(("OK", "Go on"))


class OverPressurePrompt(_PressurePrompt[Confirm]):
    """Sounds the alarm, and covers every other screen until the pressure is down."""

    def __init__(self, step: Confirm, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._sounded_at = -math.inf

    def tick(self) -> Response:
        now = self.peripherals.now()
        if now - self._sounded_at >= 1.0:
            self._sounded_at = now
            self.peripherals.beeper.play(buzzer.ALARM)
        return None

    def press(self, key: Key) -> Response:
        if key is Key.NINE:
            self.pressure.overrule()
        return None

    def screen(self) -> Screen:
        pressure = self.pressure
        limit = pressure.number(pressure.guard.working_kpa if pressure.guard else None)
        alert = f"The limit is {limit} {pressure.symbol}."
        alert += f"\n{pressure.fault}" if pressure.fault else ""
        return self._live(("9", "Gauge is safe: transducer wrong"), alert=alert)
