"""Parsers for the MT-SICS, SBI and A&D balance protocols.

A line becomes a number only if it matches its protocol's layout exactly.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from provercal_hal.ports import DeviceFault, FaultCode


@dataclass(frozen=True)
class BalanceReply:
    """A weight as a balance sent it."""

    value: float
    unit: str  # "" where the balance leaves it out
    stable: bool


@dataclass(frozen=True)
class BalanceProtocol:
    """One protocol's read command, default line settings and parser.

    `parse` takes a line without its CR LF, and returns None if the line is garbled.
    """

    read_command: bytes
    baud: int
    framing: str
    parse: Callable[[str], BalanceReply | None]


_WHOLE = r"(?:0|[1-9]\d*)"  # MT-SICS and SBI pad with spaces, never with zeros
_NUMBER = rf"{_WHOLE}(?:\.\d+)?"
_COARSE = rf"{_WHOLE}\.\d* "  # beyond a DeltaRange balance's fine range, the last place is blank
# The reply to SI starts with S. Some devices repeat the command instead.
_MT_SICS = re.compile(rf"S ([SD]) (?=.{{10}} [!-~]+\Z) *(-?(?:{_NUMBER}|{_COARSE})) (\S+)")
_MT_SICS_ERROR = re.compile(r"S S +Error (\d{1,2}[bt])")
_MT_SICS_FAULTS = {
    "S +": FaultCode.OVERLOAD,
    "S -": FaultCode.UNDERLOAD,
    "S I": "busy",
    "ES": "command not understood",
    "ET": "transmission error",
    "EL": "command refused",
}
# Tags other than net and gross mark a tare, a total or a limit, which is not the load.
_SBI_TAG = r"(?:(?:[NG][ 12#]|  ) {4})?"
_SBI = re.compile(rf"{_SBI_TAG}(?=.{{14}}\Z)([-+ ]) *({_NUMBER}) ([ -~]{{3}})")
_SBI_FAULT = re.compile(r"(?:Stat)? +(High|Low|H|L|Err +\d+) *", re.IGNORECASE)
# The number and its sign fill nine columns. The unit is right-aligned in three more.
_A_AND_D = re.compile(
    r"(ST|US),(?:(?:GS|NT),)?(?=.[\d.]{8}\D{3}\Z)([-+]\d+(?:\.\d+)?) *([A-Za-z%]+)"
)


def _mt_sics(line: str) -> BalanceReply | None:
    line = "S" + line[2:] if line.startswith("SI ") else line
    if line.rstrip() in _MT_SICS_FAULTS:
        raise DeviceFault(_MT_SICS_FAULTS[line.rstrip()])
    if error := _MT_SICS_ERROR.fullmatch(line):
        raise DeviceFault("error " + error[1])
    found = _MT_SICS.fullmatch(line)
    return BalanceReply(float(found[2]), found[3], found[1] == "S") if found else None


def _sbi(line: str) -> BalanceReply | None:
    if trouble := _SBI_FAULT.fullmatch(line):
        word = " ".join(trouble[1].split())
        raise DeviceFault(
            {"H": FaultCode.OVERLOAD, "L": FaultCode.UNDERLOAD}.get(word[0].upper(), word)
        )
    found = _SBI.fullmatch(line)
    if not found:
        return None
    unit = found[3].strip()  # blank while the reading moves
    return BalanceReply(float(found[1].strip() + found[2]), unit, bool(unit))


def _a_and_d(line: str) -> BalanceReply | None:
    if line.startswith("OL,"):  # check this first, since its 9999999E+19 looks like a number
        raise DeviceFault(FaultCode.UNDERLOAD if ",-" in line else FaultCode.OVERLOAD)
    if line.startswith("EC,"):
        raise DeviceFault("error " + line[3:6])
    found = _A_AND_D.fullmatch(line)
    return BalanceReply(float(found[2]), found[3], found[1] == "ST") if found else None


PROTOCOLS = {
    "mt-sics": BalanceProtocol(b"SI\r\n", 9600, "8N1", _mt_sics),
    "sbi": BalanceProtocol(b"\x1bP\r\n", 9600, "8O1", _sbi),
    "a&d": BalanceProtocol(b"SI\r\n", 2400, "7E1", _a_and_d),
}
