"""The prompt that reads the temperature probes."""

import math

from provercal_core.schema.quantities import WATER_TEMPERATURE
from provercal_core.uncertainty.series import mean
from provercal_core.units import Unit
from provercal_firmware.answers import ProbeAnswer
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.peripherals.settling import WaterSettling
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Settle
from provercal_hal.ports import DeviceFault, FaultCode, Key, ProbeReading
from provercal_wire.packs import Probe

_PATIENCE_S = 120.0  # after this, the screen says that the probe is not settling
_SHOWN_S = 4.0  # how long a fault stays on the screen
_JUMP = 3.0  # °C between two readings; no probe in water moves that fast
_JUMPS_WITHIN_S = 15.0  # two jumps within this time mean a loose lead


class _ProbeWatch:
    """One probe's readings since the step began."""

    def __init__(
        self, probe: Probe, peripherals: Peripherals, is_probe_check: bool, unit: Unit
    ) -> None:
        self.probe = probe
        self._now = peripherals.now
        self._thermometer = peripherals.board.thermometers.get(probe.channel)
        self._calibration = probe.curve
        self.settling = WaterSettling()
        self._unit = unit
        self.last: ProbeReading | None = None
        self._is_probe_check = is_probe_check
        self._fault, self._failed_at = "", -math.inf
        self._jumps: list[float] = []

    def poll(self) -> None:
        try:
            if self._thermometer is None:
                raise DeviceFault(f"no channel {self.probe.channel}")
            reading = self._thermometer.poll(self._calibration)
        except DeviceFault as fault:
            self._note_jump(self.last is not None and fault.code is not FaultCode.FROZEN)
            self.last = None
            self._fail(f"{self.probe.id}: {fault}. Check its lead.")
            return
        if reading is None:
            return
        self._note_jump(self.last is not None and abs(reading.celsius - self.last.celsius) > _JUMP)
        self.last, low, high = reading, WATER_TEMPERATURE.low, WATER_TEMPERATURE.high
        # Kept clear of the limit, which rounding must not reach.
        if self._is_probe_check or low <= reading.celsius <= high - 0.001:
            self.settling.add(self._now(), reading.celsius)
        else:
            coldest, warmest = (f"{self._unit.from_base(each):.3g}" for each in (low, high))
            self._fail(f"Water must be {coldest} to {warmest} {self._unit.symbol}. Change it.")

    @property
    def fault(self) -> str:
        """The probe's fault. It stays for a few seconds, so that a brief one can be read."""
        recent = self._now() - _JUMPS_WITHIN_S
        if len(self._jumps) > 1 and self._jumps[-2] > recent:
            return f"{self.probe.id}: jumping. Check its lead."
        return self._fault if self._now() - self._failed_at < _SHOWN_S else ""

    def _note_jump(self, jumped: bool) -> None:
        if jumped:
            self._jumps = [*self._jumps[-1:], self._now()]

    def _fail(self, fault: str) -> None:
        self._fault, self._failed_at = fault, self._now()
        self.settling.clear()

    @property
    def shown(self) -> str:
        return f"{self._unit.from_base(self.last.celsius):.2f}" if self.last else "– – –"

    def answer(self) -> ProbeAnswer:
        assert self.last is not None
        return {
            "celsius": round(self.settling.value, 3),
            "ohms": round(self.last.ohms, 4),
            "die_celsius": round(self.last.die_celsius, 1),
        }


class SettlePrompt(Prompt[Settle]):
    """Shows the probes live, and takes them without a key once every one has settled."""

    def __init__(self, step: Settle, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._watches = [
            _ProbeWatch(probe, peripherals, step.is_probe_check, step.unit) for probe in step.probes
        ]
        self._began = peripherals.now()

    def tick(self) -> Response:
        for watch in self._watches:
            watch.poll()
        if not all(watch.settling.settled for watch in self._watches):
            return None
        self.peripherals.beeper.play(buzzer.TAKEN)
        return self.step.answer([watch.answer() for watch in self._watches])

    def press(self, key: Key) -> Response:
        return (
            self.step.answer(None)
            if key is Key.ONE and not self.step.is_probe_check
            else super().press(key)
        )

    def screen(self) -> Screen:
        watches, unit = self._watches, self.step.unit
        alert = next((watch.fault for watch in watches if watch.fault), "")
        if not alert and self.peripherals.now() - self._began > _PATIENCE_S:
            alert = "Not settling. See that it is in the water."
        text = "" if alert else self.step.text
        keys = [] if self.step.is_probe_check else [("1", "Type it")]
        if len(watches) == 1:
            return self._screen(
                *keys, big=watches[0].shown, unit=unit.symbol, alert=alert, text=text
            )
        rows = [
            (f"{w.probe.place.capitalize()} ({w.probe.id})", f"{w.shown} {unit.symbol}")
            for w in watches
        ]
        live = [watch.last.celsius for watch in watches if watch.last]
        if len(live) == len(watches) and not alert:
            rows.append(("Mean", f"{unit.from_base(mean(live)):.2f} {unit.symbol}"))
        return self._screen(*keys, rows=tuple(rows), alert=alert, text=text)
