"""The interfaces through which the firmware uses hardware.

No call waits longer than the I2C bus's deadline. A part that fails raises DeviceFault.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Protocol

DISPLAY_WIDTH, DISPLAY_HEIGHT = 400, 240


class FaultCode(StrEnum):
    """The faults that the firmware tells apart. Each value is what the screen says."""

    NO_ANSWER = "no answer"
    SILENT = "silent"
    GARBLED = "garbled"
    OVERLOAD = "overload"
    UNDERLOAD = "underload"
    UNPLUGGED = "unplugged"
    SHORTED = "shorted"
    WIRE_BROKEN = "wire broken"
    LOOP_BROKEN = "loop broken"
    FROZEN = "frozen"
    LOST_TIME = "lost its time"


class DeviceFault(Exception):
    """A part gave no usable value. The cause is a code, or a few words for the screen."""

    def __init__(self, cause: FaultCode | str) -> None:
        super().__init__(cause)
        self.cause = cause
        self.code = cause if isinstance(cause, FaultCode) else None


class OverRange(DeviceFault):
    """The sensor is at the top of its range, so the true value may be higher."""


class Key(StrEnum):
    """A key of the 4 × 4 keypad. Its value is its label."""

    ZERO = "0"
    ONE = "1"
    TWO = "2"
    THREE = "3"
    FOUR = "4"
    FIVE = "5"
    SIX = "6"
    SEVEN = "7"
    EIGHT = "8"
    NINE = "9"
    POINT = "."
    SIGN = "±"
    DELETE = "DEL"
    OK = "OK"
    BACK = "BACK"
    MENU = "MENU"


KEY_LAYOUT = (
    (Key.ONE, Key.TWO, Key.THREE, Key.BACK),
    (Key.FOUR, Key.FIVE, Key.SIX, Key.MENU),
    (Key.SEVEN, Key.EIGHT, Key.NINE, Key.DELETE),
    (Key.POINT, Key.ZERO, Key.SIGN, Key.OK),
)


class ProbeCalibration(Protocol):
    """Converts a probe's resistance to a temperature. The firmware supplies the curve."""

    def celsius(self, ohms: float) -> float: ...


@dataclass(frozen=True)
class ProbeReading:
    """One measurement from a temperature probe."""

    celsius: float
    ohms: float
    die_celsius: float  # the ADC's own temperature, which affects its gain


@dataclass(frozen=True)
class LoopCalibration:
    """A pressure transducer's loop current at zero and at full scale, as this board measures it."""

    zero_ma: float
    full_ma: float
    full_kpa: float


@dataclass(frozen=True)
class ScaleSetup:
    """How to read the scale that a job uses."""

    kind: str  # a serial protocol's name, or "load-cells"
    unit: str  # a balance that shows any other unit is refused
    baud: int = 0  # zero for the protocol's default
    framing: str = ""  # such as "7E1"; empty for the protocol's default
    counts_per_kg: float = 0.0  # for load cells only


@dataclass(frozen=True)
class MassReading:
    """One reading from a scale."""

    kg: float | None  # None while the load moves and the scale gives no usable number
    stable: bool  # as the scale itself reports it
    epoch: str = ""  # changes whenever the scale's span may have changed


class Clock(Protocol):
    """Monotonic time. The simulator supplies a virtual one."""

    def now(self) -> float:
        """Return monotonic seconds. The firmware times every interval with this."""

    def sleep(self, seconds: float) -> None: ...


class RealTimeClock(Protocol):
    """A battery-backed clock that keeps the date and the time of day."""

    def read(self) -> datetime:
        """Return the time in UTC. Raise DeviceFault if the clock has lost its time."""

    def set(self, time: datetime) -> None: ...


class Thermometer(Protocol):
    """One temperature probe's channel."""

    def poll(self, calibration: ProbeCalibration) -> ProbeReading | None:
        """Advance the measurement. Return a reading about twice a second, and otherwise None."""


class PressureSensor(Protocol):
    """The pressure transducer on an LPG prover."""

    def read(self, calibration: LoopCalibration) -> float:
        """Return the gauge pressure in kPa."""


class MassSensor(Protocol):
    """A serial balance, or a set of load cells."""

    def poll(self, setup: ScaleSetup) -> MassReading | None:
        """Return a reading about three times a second, and otherwise None."""


class Hygrometer(Protocol):
    """The sensor for the air's temperature and humidity."""

    def read(self) -> tuple[float, float]:
        """Return the air's temperature in °C and its relative humidity in per cent."""


class Barometer(Protocol):
    """The sensor for the air's pressure."""

    def read(self) -> float:
        """Return the air's pressure in hPa."""


class Display(Protocol):
    """The monochrome screen."""

    def show(self, frame: bytes) -> None:
        """Show a frame.

        The caller must do so at least once a second. A frame has one bit for each pixel, row by
        row. The leftmost pixel is the high bit, and 1 is white.
        """


class Keypad(Protocol):
    """The 4 × 4 keypad."""

    def poll(self) -> list[Key]:
        """Return the keys pressed since the last call."""

    def stuck_key(self) -> Key | None:
        """Return a key that has been down for longer than any real press, if there is one."""


class UsbStick(Protocol):
    """A USB stick that records can be copied to."""

    def put(self, name: str, data: bytes) -> None: ...


class FlowSwitch(Protocol):
    """A switch in a drain line that senses whether water is flowing."""

    def is_wet(self) -> bool: ...


class Buzzer(Protocol):
    """The buzzer, which is either on or off."""

    def sound(self, on: bool) -> None: ...


class HostPort(Protocol):
    """The serial port to the office's computer. It never blocks."""

    def read(self) -> bytes:
        """Return the bytes that have arrived, which may be none."""

    def write(self, data: bytes) -> int:
        """Send as many bytes as fit now, and return their number."""

    def close(self) -> None:
        """Close the port. The next read or write opens it again."""


@dataclass
class Board:
    """All of the controller's hardware. A part that is None is not fitted."""

    clock: Clock
    display: Display
    keypad: Keypad
    thermometers: dict[int, Thermometer]  # by channel
    simulated: bool
    transducer: PressureSensor | None = None
    load_cells: MassSensor | None = None
    balance: MassSensor | None = None
    hygrometer: Hygrometer | None = None
    barometer: Barometer | None = None
    rtc: RealTimeClock | None = None
    flow_switch: FlowSwitch | None = None
    buzzer: Buzzer | None = None
    host_port: HostPort | None = None
    stick: UsbStick | None = None
    # Lists the I2C chips that answer but are not in the board file.
    stray_addresses: Callable[[], list[int]] = list
