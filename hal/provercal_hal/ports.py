"""All that the firmware knows of hardware. No call waits longer than a bus deadline."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Protocol

DISPLAY_WIDTH, DISPLAY_HEIGHT = 400, 240


class DeviceFault(Exception):
    """A part gave no usable value. The message is short enough for the screen."""


class OverRange(DeviceFault):
    """The quantity may be higher than the part can tell."""


class Key(StrEnum):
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
    """The curve of a probe together with its channel. The caller brings the equation."""

    def celsius(self, ohms: float) -> float: ...


@dataclass(frozen=True)
class ProbeReading:
    celsius: float
    ohms: float
    die_celsius: float  # of the converter, whose gain moves with it


@dataclass(frozen=True)
class LoopCalibration:
    """A transducer's current at zero and at full scale, through this board's shunt."""

    zero_ma: float
    full_ma: float
    full_kpa: float


@dataclass(frozen=True)
class ScaleSetup:
    kind: str  # a serial protocol's name, or "load-cells"
    unit: str  # which a balance must be showing
    baud: int = 0
    framing: str = ""
    counts_per_kg: float = 0.0


@dataclass(frozen=True)
class MassReading:
    kg: float | None  # None: it is moving, and the scale gave no figure that can be trusted
    stable: bool  # by the scale's own word
    epoch: str = ""  # changes whenever the span may have


class Clock(Protocol):
    def now(self) -> float:
        """Monotonic seconds. Every interval is timed on this."""

    def sleep(self, seconds: float) -> None: ...


class RealTimeClock(Protocol):
    def read(self) -> datetime:
        """UTC. A clock that has lost its time is a DeviceFault."""

    def set(self, time: datetime) -> None: ...


class Thermometer(Protocol):
    def poll(self, calibration: ProbeCalibration) -> ProbeReading | None:
        """Start or collect a conversion. Gives a reading about twice a second."""


class PressureSensor(Protocol):
    def read(self, calibration: LoopCalibration) -> float:
        """Gauge pressure in kPa."""


class MassSensor(Protocol):
    def poll(self, setup: ScaleSetup) -> MassReading | None:
        """Gives a reading about three times a second."""


class Hygrometer(Protocol):
    def read(self) -> tuple[float, float]:
        """The air's °C and per cent relative humidity."""


class Barometer(Protocol):
    def read(self) -> float:
        """In hPa."""


class Display(Protocol):
    def show(self, frame: bytes) -> None:
        """One bit a pixel, row by row, leftmost in the high bit, 1 white. Due once a second."""


class Keypad(Protocol):
    def poll(self) -> list[Key]:
        """The keys pressed since the last call."""

    def stuck_key(self) -> Key | None:
        """One that has been down for longer than any press."""


class UsbStick(Protocol):
    def put(self, name: str, data: bytes) -> None: ...


class FlowSwitch(Protocol):
    def is_wet(self) -> bool: ...


class Buzzer(Protocol):
    def sound(self, on: bool) -> None: ...


class HostPort(Protocol):
    def read(self) -> bytes:
        """Whatever has arrived."""

    def write(self, data: bytes) -> int:
        """Send what fits now, and return how much that was."""

    def close(self) -> None:
        """The next read or write opens it again."""


@dataclass
class Board:
    """A part that is None is not fitted."""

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
    stray_addresses: Callable[[], list[int]] = list  # I2C chips that answer, but are not configured
