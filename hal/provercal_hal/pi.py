"""The wiring of a real Raspberry Pi. Only this module imports Blinka's `board`."""

import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from provercal_hal.config import BoardError
from provercal_hal.drivers.serial_port import open_serial
from provercal_hal.drivers.usb_stick import MountedStick
from provercal_hal.wiring import I2C, Pin, SerialPort

MODEL_FILE = Path("/proc/device-tree/model")


class _DigitalInOut(Pin, Protocol):
    """The part of Blinka's `DigitalInOut` that this module uses."""

    def switch_to_output(self, value: bool) -> None: ...

    def switch_to_input(self, pull: object) -> None: ...


class SystemClock:
    """A `Clock` that runs in real time."""

    def now(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


class PiWiring:
    """The `Wiring` of a Raspberry Pi. On any other computer it raises BoardError."""

    clock = SystemClock()
    simulated = False

    def __init__(self) -> None:
        if not (MODEL_FILE.is_file() and b"Raspberry Pi" in MODEL_FILE.read_bytes()):
            raise BoardError(
                f"this computer ({platform.system()}, {platform.machine()}) is not a Raspberry Pi, "
                "so it has none of the I2C, SPI and GPIO lines that the controller's parts are "
                "wired to. To try the controller here, run: provercal-sim demo"
            )
        with _explain_failure(
            "Blinka cannot reach the Pi's pins; install provercal with its [pi] extra"
        ):
            import board
            import digitalio

        self._board, self._digitalio = board, digitalio

    def i2c(self) -> I2C:
        with _explain_failure("the I2C bus cannot be opened; config.txt needs dtparam=i2c_arm=on"):
            bus: I2C = self._board.I2C()
        return bus

    def spi(self) -> object:
        with _explain_failure("the SPI bus cannot be opened; config.txt needs dtoverlay=spi0-0cs"):
            return self._board.SPI()

    def output_pin(self, gpio: int) -> Pin:
        return self._claim(gpio, lambda pin: pin.switch_to_output(value=False))

    def input_pin(self, gpio: int) -> Pin:
        return self._claim(gpio, lambda pin: pin.switch_to_input(pull=self._digitalio.Pull.UP))

    def stick(self, folder: str) -> MountedStick:
        return MountedStick(Path(folder))

    def open_serial(self, path: str, baud: int, framing: str = "8N1") -> SerialPort:
        return open_serial(path, baud, framing)

    def _claim(self, gpio: int, set_up: Callable[[_DigitalInOut], None]) -> Pin:
        with _explain_failure(f"GPIO{gpio} cannot be claimed; is the controller already running?"):
            pin: _DigitalInOut = self._digitalio.DigitalInOut(getattr(self._board, f"D{gpio}"))
            set_up(pin)
        return pin


@contextmanager
def _explain_failure(advice: str) -> Iterator[None]:
    """Turn an error from Blinka into a BoardError that starts with this advice."""
    try:
        yield
    except (AttributeError, ImportError, OSError, RuntimeError, ValueError) as error:
        raise BoardError(f"{advice} ({error})") from error
