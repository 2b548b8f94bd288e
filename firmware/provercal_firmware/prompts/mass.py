"""The prompt that reads the weighing scale."""

from provercal_core import units
from provercal_core.rounding import Rounding
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.peripherals.settling import Settling, SettlingLimits
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Weigh
from provercal_hal.ports import DeviceFault, FaultCode, Key, MassReading, ScaleSetup
from provercal_wire.packs import LOAD_CELLS

_WINDOW_S = 6.0
_PATIENCE_S = 20.0  # after this, the screen says why the reading has not settled
_UNDERLOAD = 0.02  # of the capacity, below zero
_ADVICE: dict[FaultCode | None, str] = {
    FaultCode.OVERLOAD: "Take load off.",
    FaultCode.UNDERLOAD: "Free the platform.",
    FaultCode.SILENT: "Check its cable and baud rate.",
    FaultCode.GARBLED: "Check its baud rate and parity.",
    FaultCode.NO_ANSWER: "Check their lead.",
}
_OTHER_ADVICE = "Check its settings and its cable."


class WeighPrompt(Prompt[Weigh]):
    """Shows the scale's reading live, and takes it without a key once it has settled."""

    def __init__(self, step: Weigh, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        scale, board = step.scale, peripherals.board
        self._port = board.load_cells if scale["kind"] == LOAD_CELLS else board.balance
        self._setup = ScaleSetup(
            scale["kind"], scale["unit"], scale["baud"], scale["framing"], scale["counts_per_kg"]
        )
        quiet = max(scale["division_kg"], 2 * scale["uncertainty_kg"])
        self._settling = Settling(SettlingLimits(_WINDOW_S, quiet / _WINDOW_S, 2 * quiet))
        self._began = peripherals.now()
        self._settled_since: float | None = None
        self._kg: float | None = None
        self._fault = ""

    def tick(self) -> Response:
        try:
            if self._port is None:
                raise DeviceFault("not connected")
            reading = self._port.poll(self._setup)
            return self._take(reading) if reading else None
        except DeviceFault as fault:
            self._fault = f"Scale: {fault}. {_ADVICE.get(fault.code, _OTHER_ADVICE)}"
            self._kg = self._settled_since = None
            self._settling.clear()
            return None

    def press(self, key: Key) -> Response:
        return (
            self.step.answer(None)
            if key is Key.ONE and self._can_be_typed()
            else super().press(key)
        )

    def screen(self) -> Screen:
        unit = units.MASS.named(self.step.scale["unit"])
        shown = Rounding(unit, self.step.scale["division_kg"], 1)
        alert = self._fault or self._why_unsettled()
        return self._screen(
            *([("1", "Type it")] if self._can_be_typed() else []),
            big="– – –" if self._kg is None else shown.number(self._kg),
            unit=unit.symbol,
            alert=alert,
            text="" if alert else self.step.text,
        )

    def _take(self, reading: MassReading) -> Response:
        step, now = self.step, self.peripherals.now()
        self._fault = ""
        if step.epoch and reading.epoch != step.epoch:
            return self.step.answer({"stale": True})
        if reading.kg is None:
            return None
        kg = (reading.kg - step.zero_kg) * step.span
        if not (step.zeroing or -_UNDERLOAD <= kg / step.scale["capacity_kg"] <= 1):
            raise DeviceFault(FaultCode.OVERLOAD if kg > 0 else FaultCode.UNDERLOAD)
        self._kg = kg
        self._settling.add(now, kg)
        if not self._settling.settled:
            self._settled_since = None
            return None
        self._settled_since = self._settled_since or now
        # Outdoors some scales never flag a reading as stable. They must then stay at rest longer.
        if not reading.stable and now - self._settled_since < _WINDOW_S:
            return None
        self.peripherals.beeper.play(buzzer.TAKEN)
        return self.step.answer({"kg": round(self._settling.value, 9), "epoch": reading.epoch})

    def _why_unsettled(self) -> str:
        if self.peripherals.now() - self._began < _PATIENCE_S or self._settling.settled:
            return ""
        if self._settling.drifting:
            return "Drifting. Look for a leak, or a hose that touches."
        return "Unsteady. Shield it from wind and shaking."

    def _can_be_typed(self) -> bool:
        """Bare load cells have no display to read."""
        return self.step.scale["kind"] != LOAD_CELLS
