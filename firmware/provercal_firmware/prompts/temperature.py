"""Takes water temperatures by itself, once every probe has settled."""

import math

from provercal_core.legacy import fields
from provercal_core.uncertainty.series import mean
from provercal_core.units import Unit
from provercal_firmware.peripherals import Instruments, buzzer
from provercal_firmware.peripherals.settling import WaterSettling
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Settle
from provercal_hal.ports import DeviceFault, Key, ProbeReading
from provercal_wire.packs import Probe

_PATIENCE_S = 120.0
_SHOWN_S = 4.0
_JUMP, _JUMPS_WITHIN_S = 3.0, 15.0  # °C between two readings, which no probe in water can move


class _Watch:
    """One probe's readings since the step began."""

    def __init__(self, probe: Probe, instruments: Instruments, checking: bool, unit: Unit) -> None:
        self.probe = probe
        self._now = instruments.now
        self._thermometer = instruments.board.thermometers.get(probe.channel)
        self._calibration = probe.curve
        self.settling = WaterSettling()
        self._unit = unit
        self.last: ProbeReading | None = None
        self._checking = checking
        self._trouble, self._failed_at = "", -math.inf
        self._upsets: list[float] = []

    def poll(self) -> None:
        try:
            if self._thermometer is None:
                raise DeviceFault(f"no channel {self.probe.channel}")
            reading = self._thermometer.poll(self._calibration)
        except DeviceFault as fault:
            self._note_upset(self.last is not None and str(fault) != "frozen")
            self.last = None
            self._fail(f"{self.probe.id}: {fault}. Check its lead.")
            return
        if reading is None:
            return
        self._note_upset(self.last is not None and abs(reading.celsius - self.last.celsius) > _JUMP)
        self.last, low, high = reading, fields.WATER_TEMPERATURE.low, fields.WATER_TEMPERATURE.high
        # Kept clear of the limit, which rounding must not reach.
        if self._checking or low <= reading.celsius <= high - 0.001:
            self.settling.add(self._now(), reading.celsius)
        else:
            coldest, warmest = (f"{self._unit.from_base(each):.3g}" for each in (low, high))
            self._fail(f"Water must be {coldest} to {warmest} {self._unit.symbol}. Change it.")

    @property
    def trouble(self) -> str:
        """Held for a few seconds, so that a fault that comes and goes can be read."""
        recent = self._now() - _JUMPS_WITHIN_S
        if len(self._upsets) > 1 and self._upsets[-2] > recent:
            return f"{self.probe.id}: jumping. Check its lead."
        return self._trouble if self._now() - self._failed_at < _SHOWN_S else ""

    def _note_upset(self, upset: bool) -> None:
        if upset:
            self._upsets = [*self._upsets[-1:], self._now()]

    def _fail(self, trouble: str) -> None:
        self._trouble, self._failed_at = trouble, self._now()
        self.settling.clear()

    @property
    def shown(self) -> str:
        return f"{self._unit.from_base(self.last.celsius):.2f}" if self.last else "– – –"

    def observation(self) -> dict[str, float]:
        assert self.last is not None
        return {
            "celsius": round(self.settling.value, 3),
            "ohms": round(self.last.ohms, 4),
            "die_celsius": round(self.last.die_celsius, 1),
        }


class SettlePrompt(Prompt[Settle]):
    def __init__(self, step: Settle, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._watches = [
            _Watch(probe, instruments, step.checking, step.unit) for probe in step.probes
        ]
        self._began = instruments.now()

    def tick(self) -> Outcome:
        for watch in self._watches:
            watch.poll()
        if not all(watch.settling.settled for watch in self._watches):
            return None
        self.instruments.beeper.play(buzzer.TAKEN)
        return Answer([watch.observation() for watch in self._watches])

    def press(self, key: Key) -> Outcome:
        return Answer(None) if key is Key.ONE and not self.step.checking else super().press(key)

    def screen(self) -> Screen:
        watches, unit = self._watches, self.step.unit
        alert = next((watch.trouble for watch in watches if watch.trouble), "")
        if not alert and self.instruments.now() - self._began > _PATIENCE_S:
            alert = "Not settling. See that it is in the water."
        shared = {"alert": alert, "text": "" if alert else self.step.text}
        keys = [] if self.step.checking else [("1", "Type it")]
        if len(watches) == 1:
            return self._screen(*keys, big=watches[0].shown, unit=unit.symbol, **shared)
        rows = [
            (f"{w.probe.place.capitalize()} ({w.probe.id})", f"{w.shown} {unit.symbol}")
            for w in watches
        ]
        live = [watch.last.celsius for watch in watches if watch.last]
        if len(live) == len(watches) and not alert:
            rows.append(("Mean", f"{unit.from_base(mean(live)):.2f} {unit.symbol}"))
        return self._screen(*keys, rows=tuple(rows), **shared)
