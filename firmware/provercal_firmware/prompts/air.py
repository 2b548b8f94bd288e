"""Shows the air's state live, and takes it on OK."""

import math

from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import ReadAir
from provercal_hal.ports import DeviceFault, Key

_PERIOD_S = 2.0
_ROWS = (("Temperature", "celsius"), ("Humidity", "percent"), ("Pressure", "hpa"))
_UNITS = {"percent": "%", "hpa": "hPa"}


class AirPrompt(Prompt[ReadAir]):
    def __init__(self, step: ReadAir, instruments: Instruments) -> None:
        super().__init__(step, instruments)
        self._values: dict[str, float] = {}
        self._read_at = -math.inf
        self._trouble = ""

    def tick(self) -> Outcome:
        if self.instruments.now() - self._read_at >= _PERIOD_S:
            self._read_at, self._values = self.instruments.now(), self._read()
        return None

    def press(self, key: Key) -> Outcome:
        if key is Key.OK and self._read_at > -math.inf:
            return Answer({"time": self.instruments.local_time(), **self._values})
        return super().press(key)

    def screen(self) -> Screen:
        absent = "no sensor" if self._read_at > -math.inf else "…"
        shown = {key: f"{value:.1f} {_UNITS.get(key)}" for key, value in self._values.items()}
        shown["celsius"] = self.step.wording(self._values)
        rows = tuple((name, shown.get(key) or absent) for name, key in _ROWS)
        whole = len(self._values) == len(_ROWS)
        ok = "Record" if whole or absent == "…" else "Type the rest"
        return self._screen(("OK", ok), rows=rows, alert=self._trouble)

    def _read(self) -> dict[str, float]:
        board, values = self.instruments.board, {}
        self._trouble = ""
        try:
            if board.hygrometer:
                values["celsius"], values["percent"] = board.hygrometer.read()
        except DeviceFault as fault:
            self._trouble = f"Hygrometer: {fault}. Check its lead."
        try:
            if board.barometer:
                values["hpa"] = board.barometer.read()
        except DeviceFault as fault:
            self._trouble = f"Barometer: {fault}. Check its lead."
        return {key: round(value, 1) for key, value in values.items()}
