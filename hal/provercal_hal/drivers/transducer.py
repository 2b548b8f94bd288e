"""The driver for a 4–20 mA pressure transducer, whose shunt is on input A0 of an ADS1115."""

from adafruit_ads1x15.ads1115 import ADS1115
from adafruit_ads1x15.analog_in import AnalogIn

from provercal_hal.bus import DeadlineI2C, ReconnectingChip, require_valid_read
from provercal_hal.ports import DeviceFault, FaultCode, LoopCalibration, OverRange

# NAMUR NE 43: a current outside these limits signals a fault.
_BROKEN_MA, _SATURATED_MA = 3.6, 20.5
_CONVERSION_S = 1 / 128
_CONFIG = 0x01
_FINISHED = 0xC383  # idle, A0 to ground, 4.096 V, single-shot, 128 samples/s, no comparator


class _CheckedAds1115(ADS1115):  # type: ignore[misc]
    """Adafruit's driver, with a check on what it reads and less bus traffic."""

    def _write_config(self, pin_config: int | None = None) -> None:
        """Write the settings. If that starts a conversion, sleep through it instead of polling."""
        super()._write_config(pin_config)
        if pin_config is not None:
            self.i2c_device.i2c.clock.sleep(_CONVERSION_S)

    def read(self, pin: int) -> int:
        """Convert, and read back the status and the result to check them.

        On a bus that reads all ones, the library sees "finished" and returns the previous result.
        """
        code: int = super().read(pin)
        require_valid_read(self._read_register(_CONFIG) == _FINISHED)
        require_valid_read(self.get_last_result() == code & 0xFFFF)
        return code


class LoopTransducer:
    """A `PressureSensor` on a 4–20 mA loop."""

    def __init__(self, bus: DeadlineI2C, address: int, shunt_ohms: float) -> None:
        # Single-shot, as the library's default is: continuous mode has given false values after
        # power-up. Gain 1 spans 4.096 V, so that an over-range current is seen and not clipped.
        self._chip = ReconnectingChip(
            bus, lambda: AnalogIn(_CheckedAds1115(bus, gain=1, address=address), 0)
        )
        self._shunt_ohms = shunt_ohms

    def read(self, calibration: LoopCalibration) -> float:
        volts: float = self._chip.use(lambda channel: channel.voltage)
        milliamperes = 1000 * volts / self._shunt_ohms
        if milliamperes < _BROKEN_MA:
            raise DeviceFault(FaultCode.LOOP_BROKEN)
        if milliamperes > _SATURATED_MA:
            raise OverRange("over range")
        share = (milliamperes - calibration.zero_ma) / (calibration.full_ma - calibration.zero_ma)
        return share * calibration.full_kpa
