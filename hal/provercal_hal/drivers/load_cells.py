"""The driver for load cells, summed to one bridge on channel 1 of a NAU7802."""

import statistics
from collections.abc import Callable, Iterator

from cedargrove_nau7802 import NAU7802

from provercal_hal.bus import DeadlineI2C, ReconnectingChip, require_valid_read
from provercal_hal.drivers import registers
from provercal_hal.drivers.poll_gaps import PollGapDetector
from provercal_hal.ports import DeviceFault, FaultCode, MassReading, ScaleSetup

_SATURATED = 2**23 - 2**10
_WARM_UP_S = 0.75  # the analogue side is stable after 0.6 s
_OVERDUE_S = 2.0
_MEDIAN_OF = 3  # a result has no checksum, so a median drops a corrupted one
_POWER, _RESULT = 0x00, 0x12
_CYCLE_READY = 0x20
_RUNNING = 0x9E  # on its own regulator and oscillator, both sides powered and ready, cycling
_SETTINGS = {0x02: 0x00, 0x01: 0x2F}  # channel 1 at 10 samples/s; 3.0 V and a gain of 128
# Chopper off; the amplifier at its defaults; the amplifier's filter on.
_ANALOGUE = {0x15: 0x30, 0x1B: 0x00, 0x1C: 0x80}


class LoadCells:
    """A `MassSensor` on a NAU7802."""

    def __init__(self, bus: DeadlineI2C, address: int) -> None:
        self._chip = ReconnectingChip(bus, lambda: _LoadCellAdc(bus, address))

    def poll(self, setup: ScaleSetup) -> MassReading | None:
        counts, epoch = self._chip.use(_LoadCellAdc.poll)
        if counts is None:
            return None
        if abs(counts) >= _SATURATED:  # outside `use`, which would restart a healthy chip
            raise DeviceFault(FaultCode.OVERLOAD if counts > 0 else FaultCode.UNDERLOAD)
        return MassReading(counts / setup.counts_per_kg, stable=True, epoch=epoch)


class _LoadCellAdc:
    """The NAU7802 from one start-up to the next fault: warm up, calibrate, then measure."""

    def __init__(self, bus: DeadlineI2C, address: int) -> None:
        self._clock = bus.clock
        self._adc = _NonBlockingNau7802(bus, address)
        self._adc.start_converting()
        self._started_at = bus.clock.now()
        self._epoch = f"{self._started_at:.6f}"  # the span may step with each start of the chip
        self._counts: list[int] = []
        self._poll_gaps = PollGapDetector()
        self._sequence = self._measure()

    def poll(self) -> tuple[float | None, str]:
        """Advance the measurement. Return the counts if any are ready, and the epoch."""
        if self._poll_gaps.follows_a_gap(self._clock.now()):
            self._counts.clear()
        return next(self._sequence), self._epoch

    def _measure(self) -> Iterator[float | None]:
        """Yield None while waiting, and the median of each three results."""
        adc, counts = self._adc, self._counts
        while self._clock.now() < self._started_at + _WARM_UP_S:
            yield None
        adc.start_calibrating()
        yield from self._until(adc.is_calibrated)
        adc.result()  # drop a result that may be from before the calibration
        while True:
            yield from self._until(adc.available)
            counts.append(adc.result())
            require_valid_read(adc.is_set_up())
            median = None
            if len(counts) == _MEDIAN_OF:
                median = statistics.median(counts)
                counts.clear()
            yield median

    def _until(self, done: Callable[[], bool]) -> Iterator[None]:
        """Yield until `done` is true, or raise DeviceFault.

        A gap in polling does not count towards the time-out.
        """
        waited, last = 0.0, self._clock.now()
        while not done():
            if waited >= _OVERDUE_S:
                raise DeviceFault("not converting")
            yield None
            now = self._clock.now()
            waited, last = waited + min(now - last, 0.5), now


class _NonBlockingNau7802(NAU7802):  # type: ignore[misc]
    """The library's driver without its sleeps, which would freeze the screen for 1.6 s at start."""

    def reset(self) -> bool:
        self._pu_reg_reset = True
        self._pu_reg_reset = False
        self._pu_digital = True
        return any(self._pu_ready for _ in range(10))  # due within 0.2 ms

    def enable(self, power: bool = True) -> bool:
        self._pu_analog = self._pu_digital = power
        return bool(self._pu_ready)

    def start_converting(self) -> None:
        # Write whole registers. The library's read-modify-write could store a corrupted read.
        for register, value in _ANALOGUE.items():
            registers.write(self, register, value)
        self._pu_cycle_start = True  # the library misspells this attribute, so never sets it

    def start_calibrating(self) -> None:
        self._c2_cal_mode = 0  # calibrate the ADC's internal offset
        self._c2_cal_start = True

    def is_calibrated(self) -> bool:
        finished = not self._c2_cal_start
        require_valid_read(not self._c2_cal_error)  # valid only once calibration ends
        return finished

    def result(self) -> int:
        """Read the result in one transfer. The library takes three, and doubles the count."""
        return int.from_bytes(registers.read(self, _RESULT, 3), signed=True)

    def is_set_up(self) -> bool:
        """Check the chip's settings. Return False after any reset, and on a stuck bus."""
        return registers.read(self, _POWER)[0] & ~_CYCLE_READY == _RUNNING and all(
            registers.read(self, register)[0] == value for register, value in _SETTINGS.items()
        )
