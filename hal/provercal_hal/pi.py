"""The wiring of a real Raspberry Pi. The only place that imports Blinka's `board`."""

import platform
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from provercal_hal.config import BoardError
from provercal_hal.drivers.serial_port import open_serial
from provercal_hal.drivers.usb_stick import MountedStick
from provercal_hal.wiring import I2C, Pin, SerialPort

MODEL_FILE = Path("/proc/device-tree/model")


class SystemClock:
    def now(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


class PiWiring:
    clock = SystemClock()
    simulated = False

    def __init__(self) -> None:
        if not (MODEL_FILE.is_file() and b"Raspberry Pi" in MODEL_FILE.read_bytes()):
            raise BoardError(
                f"this computer ({platform.system()}, {platform.machine()}) is not a Raspberry Pi, "
                "so it has none of the I2C, SPI and GPIO lines that the controller's parts are "
                "wired to. To try the controller here, run: provercal-sim demo"
            )
        with _explained("Blinka cannot reach the Pi's pins; install provercal with its [pi] extra"):
            import board
            import digitalio

        self._board, self._digitalio = board, digitalio

    def i2c(self) -> I2C:
        with _explained("the I2C bus cannot be opened; config.txt needs dtparam=i2c_arm=on"):
            bus: I2C = self._board.I2C()
        return bus

    def spi(self) -> object:
        with _explained("the SPI bus cannot be opened; config.txt needs dtoverlay=spi0-0cs"):
            return self._board.SPI()

    def output_pin(self, gpio: int) -> Pin:
        return self._claim(gpio, lambda pin: pin.switch_to_output(value=False))

    def input_pin(self, gpio: int) -> Pin:
        return self._claim(gpio, lambda pin: pin.switch_to_input(pull=self._digitalio.Pull.UP))

    def stick(self, folder: str) -> MountedStick:
        return MountedStick(Path(folder))

    def open_serial(self, path: str, baud: int, framing: str = "8N1") -> SerialPort:
        return open_serial(path, baud, framing)

    def _claim(self, gpio: int, set_up: Callable[[Any], None]) -> Pin:
        with _explained(f"GPIO{gpio} cannot be claimed; is the controller already running?"):
            pin: Pin = self._digitalio.DigitalInOut(getattr(self._board, f"D{gpio}"))
            set_up(pin)
        return pin


@contextmanager
def _explained(advice: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, ImportError, OSError, RuntimeError, ValueError) as error:
        raise BoardError(f"{advice} ({error})") from error
