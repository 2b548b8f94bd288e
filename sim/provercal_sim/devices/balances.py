"""Simulated MT-SICS, SBI and A&D balances. Each answers only on its own line settings."""

import math

from provercal_sim.devices.serial_cable import OneWayWire
from provercal_sim.world.clock import VirtualClock
from provercal_sim.world.scale_platform import ScalePlatform

_KG_IN = {"kg": 1.0, "g": 1e-3, "lb": 0.45359237}


class SimulatedBalance:
    """A balance as the HAL sees it: a `SerialPort` that answers commands.

    A subclass supplies one protocol's replies.
    """

    LINE_SETTINGS = (9600, "8N1")
    READ_COMMAND = b"SI\r\n"

    def __init__(self, clock: VirtualClock, platform: ScalePlatform) -> None:
        self._platform = platform
        self._replies = OneWayWire(clock, self.LINE_SETTINGS[0])
        self._received = b""
        self._settings_match = False
        self.unit = "kg"
        self.switched_on = True
        self.flags_stability = True
        self.truncate_to_bytes: int | None = None  # a fault sets this to cut each reply short

    def opened(self, baud: int, framing: str) -> "SimulatedBalance":
        """Open the port. The balance stays silent if these settings are not its own."""
        self._settings_match = (baud, framing) == self.LINE_SETTINGS
        return self

    def read(self, size: int = 0) -> bytes:
        return self._replies.take()

    def write(self, data: bytes) -> int:
        *commands, self._received = (self._received + data).split(b"\r\n")
        for command in commands if self._settings_match and self.switched_on else ():
            line = (
                self._reading()
                if command + b"\r\n" == self.READ_COMMAND
                else self._unknown_command_reply()
            )
            self._replies.put(line.encode()[: self.truncate_to_bytes] + b"\r\n")
        return len(data)

    def close(self) -> None:
        """Do nothing, since a simulated port holds no resource."""

    def _reading(self) -> str:
        platform, spec = self._platform, self._platform.spec
        kg = round(platform.shown_kg() / spec.division_kg) * spec.division_kg
        if not -0.02 <= kg / spec.capacity_kg <= 1.001:
            return self._out_of_range_reply(kg > 0)
        places = max(math.ceil(-math.log10(spec.division_kg / _KG_IN[self.unit]) - 1e-9), 0)
        digits = f"{abs(kg) / _KG_IN[self.unit]:.{places}f}"
        return self._reading_reply(
            "-" if kg < 0 else "+", digits, platform.is_still and self.flags_stability
        )

    def _reading_reply(self, sign: str, digits: str, still: bool) -> str:
        raise NotImplementedError

    def _out_of_range_reply(self, over: bool) -> str:
        raise NotImplementedError

    def _unknown_command_reply(self) -> str:
        raise NotImplementedError


class MtSics(SimulatedBalance):
    """A balance that speaks Mettler Toledo's MT-SICS."""

    def _reading_reply(self, sign: str, digits: str, still: bool) -> str:
        return f"S {'S' if still else 'D'} {sign.strip('+') + digits:>10} {self.unit}"

    def _out_of_range_reply(self, over: bool) -> str:
        return "S +" if over else "S -"

    def _unknown_command_reply(self) -> str:
        return "ES"


class Sbi(SimulatedBalance):
    """A balance that speaks Sartorius's SBI."""

    LINE_SETTINGS = (9600, "8O1")
    READ_COMMAND = b"\x1bP\r\n"

    def _reading_reply(self, sign: str, digits: str, still: bool) -> str:
        return f"N     {sign}{digits:>9} {self.unit if still else '':3}"

    def _out_of_range_reply(self, over: bool) -> str:
        return f"Stat  {'High' if over else 'Low':>10}    "

    def _unknown_command_reply(self) -> str:
        return "Stat     Err  31    "


class AAndD(SimulatedBalance):
    """A balance that speaks A&D's standard format."""

    LINE_SETTINGS = (2400, "7E1")

    def _reading_reply(self, sign: str, digits: str, still: bool) -> str:
        return f"{'ST' if still else 'US'},{sign}{digits:0>8}{self.unit:>3}"

    def _out_of_range_reply(self, over: bool) -> str:
        return f"OL,{'+' if over else '-'}9999999E+19"

    def _unknown_command_reply(self) -> str:
        return "EC,E01"


BALANCES: dict[str, type[SimulatedBalance]] = {"mt-sics": MtSics, "sbi": Sbi, "a&d": AAndD}
