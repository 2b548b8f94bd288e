"""Three makers' balances. Each answers only on its own line settings."""

import math

from provercal_sim.devices.serial_cable import OneWayWire
from provercal_sim.world.clock import VirtualClock
from provercal_sim.world.scale_platform import ScalePlatform

_KG_IN = {"kg": 1.0, "g": 1e-3, "lb": 0.45359237}


class SimulatedBalance:
    """With as much of pyserial's interface as the HAL uses."""

    LINE = (9600, "8N1")
    ASK = b"SI\r\n"

    def __init__(self, clock: VirtualClock, platform: ScalePlatform) -> None:
        self._platform = platform
        self._replies = OneWayWire(clock, self.LINE[0])
        self._heard = b""
        self._understands = False
        self.unit = "kg"
        self.switched_on = True
        self.flags_stability = True
        self.keeps_bytes: int | None = None  # of each line, where a fault cuts them short

    def opened(self, baud: int, framing: str) -> "SimulatedBalance":
        self._understands = (baud, framing) == self.LINE
        return self

    def read(self, size: int = 0) -> bytes:
        return self._replies.take()

    def write(self, data: bytes) -> int:
        *commands, self._heard = (self._heard + data).split(b"\r\n")
        for command in commands if self._understands and self.switched_on else ():
            line = self._reading() if command + b"\r\n" == self.ASK else self._puzzled()
            self._replies.put(line.encode()[: self.keeps_bytes] + b"\r\n")
        return len(data)

    def close(self) -> None:
        """The cable stays in."""

    def _reading(self) -> str:
        platform, spec = self._platform, self._platform.spec
        kg = round(platform.shown_kg() / spec.division_kg) * spec.division_kg
        if not -0.02 <= kg / spec.capacity_kg <= 1.001:
            return self._beyond(kg > 0)
        places = max(math.ceil(-math.log10(spec.division_kg / _KG_IN[self.unit]) - 1e-9), 0)
        digits = f"{abs(kg) / _KG_IN[self.unit]:.{places}f}"
        return self._line(
            "-" if kg < 0 else "+", digits, platform.is_still and self.flags_stability
        )

    def _line(self, sign: str, digits: str, still: bool) -> str:
        raise NotImplementedError

    def _beyond(self, over: bool) -> str:
        raise NotImplementedError

    def _puzzled(self) -> str:
        raise NotImplementedError


class MtSics(SimulatedBalance):
    def _line(self, sign: str, digits: str, still: bool) -> str:
        return f"S {'S' if still else 'D'} {sign.strip('+') + digits:>10} {self.unit}"

    def _beyond(self, over: bool) -> str:
        return "S +" if over else "S -"

    def _puzzled(self) -> str:
        return "ES"


class Sbi(SimulatedBalance):
    LINE = (9600, "8O1")
    ASK = b"\x1bP\r\n"

    def _line(self, sign: str, digits: str, still: bool) -> str:
        return f"N     {sign}{digits:>9} {self.unit if still else '':3}"

    def _beyond(self, over: bool) -> str:
        return f"Stat  {'High' if over else 'Low':>10}    "

    def _puzzled(self) -> str:
        return "Stat     Err  31    "


class AAndD(SimulatedBalance):
    LINE = (2400, "7E1")

    def _line(self, sign: str, digits: str, still: bool) -> str:
        return f"{'ST' if still else 'US'},{sign}{digits:0>8}{self.unit:>3}"

    def _beyond(self, over: bool) -> str:
        return f"OL,{'+' if over else '-'}9999999E+19"

    def _puzzled(self) -> str:
        return "EC,E01"


BALANCES: dict[str, type[SimulatedBalance]] = {"mt-sics": MtSics, "sbi": Sbi, "a&d": AAndD}
