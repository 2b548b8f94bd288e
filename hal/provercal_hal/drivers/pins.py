"""Drivers for the parts that need only one GPIO pin."""

from provercal_hal.wiring import Pin


class PinFlowSwitch:
    """A `FlowSwitch` on an input pin."""

    def __init__(self, pin: Pin, wet_is_high: bool) -> None:
        self._pin = pin
        self._wet_is_high = wet_is_high

    def is_wet(self) -> bool:
        return self._pin.value == self._wet_is_high


class PinBuzzer:
    """A self-oscillating `Buzzer`, which sounds while its pin is high."""

    def __init__(self, pin: Pin) -> None:
        self._pin = pin

    def sound(self, on: bool) -> None:
        self._pin.value = on
