"""The driver for a four-wire PT100 on an ADS122C04, measured against a reference resistor."""

from collections.abc import Generator, Iterator
from typing import TypeVar

from adafruit_ads122c04 import ads122c04 as ads

from provercal_hal.bus import DeadlineI2C, ReconnectingChip
from provercal_hal.drivers import registers
from provercal_hal.drivers.poll_gaps import PollGapDetector
from provercal_hal.ports import DeviceFault, FaultCode, ProbeCalibration, ProbeReading

_GAIN = 8
_FULL_SCALE = 2**23
_EXCITATION_A = 1e-3
_INTERNAL_REFERENCE_V = 2.048
_WRITE_INPUTS_AND_GAIN = 0x40
_CONVERSION_S = 0.055  # 50.01 ms at 20 samples/s, from an oscillator good to 2 %
_OVERDUE_S = 0.5
_PERIOD_S = 0.5
_READINGS_PER_ZERO = 20
_FROZEN_AFTER = 5  # equal codes in a row; the noise alone is some 30 counts
_SHORTED_OHMS, _HOTTEST_OHMS = 80.0, 140.0  # about -50 °C and 100 °C
_LARGEST_OFFSET_V = 150e-6  # the datasheet's limit at a gain of 1; 4 µV is typical
_OPEN_WIRE_CODE = _FULL_SCALE // 8  # at a gain of 1; a healthy probe gives a negative code

T = TypeVar("T")
Waiting = Generator[None, None, T]  # yields while the chip converts, then returns its result


class Pt100:
    """A `Thermometer` on an ADS122C04."""

    def __init__(self, bus: DeadlineI2C, address: int, reference_ohms: float) -> None:
        self._chip = ReconnectingChip(bus, lambda: _Pt100Adc(bus, address, reference_ohms))

    def poll(self, calibration: ProbeCalibration) -> ProbeReading | None:
        return self._chip.use(lambda converter: converter.poll(calibration))


class _Pt100Adc:
    """The ADS122C04 from one set-up to the next fault.

    Its steps are generators that yield None while a conversion runs, so no poll blocks.
    """

    def __init__(self, bus: DeadlineI2C, address: int, reference_ohms: float) -> None:
        self._clock = bus.clock
        self._reference_ohms = reference_ohms
        self._adc = adc = ads.ADS122C04(bus, address)
        # Each byte then comes with its inverse, which exposes a stuck bus and a chip that reset.
        # It goes first, since every setting writes back the rest of its register as it was read.
        adc.crc_mode = ads.CRC_INVERTED
        adc.idac_current = ads.IDAC_1000UA
        adc.idac1_route = ads.IDAC_ROUTE_AIN3
        # These go last, so that a reset that undoes them also stops the current, and is noticed.
        adc.data_rate = ads.RATE_20SPS
        adc.vref_input = ads.VREF_EXTERNAL
        self._poll_gaps = PollGapDetector()
        self._sequence = self._measure()

    def poll(self, calibration: ProbeCalibration) -> ProbeReading | None:
        if self._poll_gaps.follows_a_gap(self._clock.now()):
            self._sequence = self._measure()
        measured = next(self._sequence)
        if measured is None:
            return None
        ohms, die_celsius = measured
        return ProbeReading(calibration.celsius(ohms), ohms, die_celsius)

    def _measure(self) -> Iterator[tuple[float, float] | None]:
        """Yield None while waiting, and twice a second the probe's ohms and the chip's °C."""
        self._adc.read_data()  # clears the ready flag of an abandoned conversion
        codes: list[int] = []
        while True:
            die_celsius = yield from self._die_celsius()
            yield from self._check_sense_wires()
            zero = yield from self._zero()
            for _ in range(_READINGS_PER_ZERO):
                next_at = self._clock.now() + _PERIOD_S
                code = yield from self._convert(ads.MUX_AIN1_AIN0)
                yield from self._check_reference()
                ohms, codes = self._ohms(code - zero), [*codes[1 - _FROZEN_AFTER :], code]
                if ohms < _SHORTED_OHMS:
                    raise DeviceFault(FaultCode.SHORTED)
                if ohms > _HOTTEST_OHMS:
                    raise DeviceFault(FaultCode.WIRE_BROKEN)
                if codes.count(code) == _FROZEN_AFTER:
                    raise DeviceFault(FaultCode.FROZEN)
                yield ohms, die_celsius
                while self._clock.now() < next_at:
                    yield None

    def _die_celsius(self) -> Waiting[float]:
        self._adc.temperature_sensor = True
        code = yield from self._convert(ads.MUX_SHORTED)
        self._adc.temperature_sensor = False
        return float(self._adc.convert_to_temperature(code))

    def _check_sense_wires(self) -> Waiting[None]:
        """Raise DeviceFault if a sense wire is open.

        An open input floats, and can read as a plausible temperature. The burn-out current pulls it
        out of range.
        """
        self._adc.burn_out_current = True
        code = yield from self._convert(ads.MUX_AIN0_AIN1, ads.GAIN_1)
        self._adc.burn_out_current = False
        if code > _OPEN_WIRE_CODE:
            yield from self._check_reference()
            raise DeviceFault(FaultCode.WIRE_BROKEN)

    def _zero(self) -> Waiting[int]:
        """Measure the ADC's offset, and raise DeviceFault if it is too large.

        A plug that lost contact during this conversion would spoil the next 20 readings.
        """
        code = yield from self._convert(ads.MUX_SHORTED)
        if abs(self._ohms(code)) * _EXCITATION_A > _LARGEST_OFFSET_V:
            raise DeviceFault(FaultCode.UNPLUGGED)
        return code

    def _check_reference(self) -> Waiting[None]:
        """Raise DeviceFault unless the excitation current flows through the reference resistor.

        Without a probe no current flows. The reference voltage is then zero, and a conversion can
        give any code.
        """
        code = yield from self._convert(ads.MUX_REFPN_4)
        volts = 4 * _INTERNAL_REFERENCE_V * code / _FULL_SCALE
        if not 0.85 < volts / (_EXCITATION_A * self._reference_ohms) < 1.15:
            raise DeviceFault(FaultCode.UNPLUGGED)

    def _convert(self, inputs: int, gain: int = ads.GAIN_8) -> Waiting[int]:
        registers.write(self._adc, _WRITE_INPUTS_AND_GAIN, inputs << 4 | gain << 1)
        self._adc.start_sync()
        started = self._clock.now()
        while self._clock.now() - started < _CONVERSION_S or not self._adc.data_ready:
            if self._clock.now() - started > _OVERDUE_S:
                raise DeviceFault("not converting")
            yield None
        return int(self._adc.read_data())

    def _ohms(self, code: int) -> float:
        return code / _FULL_SCALE * self._reference_ohms / _GAIN
