"""The prompt that records the air."""

import math

from provercal_firmware.answers import AirAnswer, AirValues
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import ReadAir
from provercal_hal.ports import DeviceFault, Key

_PERIOD_S = 2.0  # an automatic step shows its first reading for this long, and takes its second


class AirPrompt(Prompt[ReadAir]):
    """Shows the air sensors' readings live, and takes them on OK or by itself."""

    def __init__(self, step: ReadAir, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._values = AirValues()
        self._read_at = -math.inf
        self._fault = ""

    def tick(self) -> Response:
        if self.peripherals.now() - self._read_at < _PERIOD_S:
            return None
        was_fit = self._is_fit()
        self._read_at, self._values = self.peripherals.now(), self._read()
        if self.step.automatic and was_fit and self._is_fit():
            self.peripherals.beeper.play(buzzer.TAKEN)
            return self._answer()
        return None

    def press(self, key: Key) -> Response:
        if key is Key.OK and self._read_at > -math.inf:
            return self._answer()
        return super().press(key)

    def screen(self) -> Screen:
        values, has_read = self._values, self._read_at > -math.inf
        shown = {
            "Temperature": self.step.describe(AirAnswer(time="", **values)),
            "Humidity": f"{values['percent']:.1f} %" if "percent" in values else "",
            "Pressure": f"{values['hpa']:.1f} hPa" if "hpa" in values else "",
        }
        absent = "no sensor" if has_read else "…"
        rows = tuple((name, text or absent) for name, text in shown.items())
        ok = "Record" if all(shown.values()) or not has_read else "Type the rest"
        if self.step.automatic and (self._is_fit() or not has_read):
            return self._screen(rows=rows, text="It is taken by itself.")
        is_outside = self.step.automatic and all(shown.values())
        alert = "The air is outside its limits." if is_outside else self._fault
        return self._screen(("OK", ok), rows=rows, alert=alert)

    def _answer(self) -> Response:
        return self.step.answer({"time": self.peripherals.local_time(), **self._values})

    def _is_fit(self) -> bool:
        """Whether every sensor gave a value, and the air is within the step's limits."""
        values, limits = self._values, self.step.limits
        if not ("celsius" in values and "percent" in values and "hpa" in values):
            return False
        return limits is None or (
            limits.temperature.holds(values["celsius"]) and limits.humidity.holds(values["percent"])
        )

    def _read(self) -> AirValues:
        board, values = self.peripherals.board, AirValues()
        self._fault = ""
        try:
            if board.hygrometer:
                celsius, percent = board.hygrometer.read()
                values["celsius"], values["percent"] = round(celsius, 1), round(percent, 1)
        except DeviceFault as fault:
            self._fault = f"Hygrometer: {fault}. Check its lead."
        try:
            if board.barometer:
                values["hpa"] = round(board.barometer.read(), 1)
        except DeviceFault as fault:
            self._fault = f"Barometer: {fault}. Check its lead."
        return values
