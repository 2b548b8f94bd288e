"""The self-test: reads each part of the board, for someone who has just built or repaired it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import frame_of
from provercal_hal.ports import (
    Board,
    DeviceFault,
    FaultCode,
    Key,
    LoopCalibration,
    MassSensor,
    ScaleSetup,
    Thermometer,
)
from provercal_wire.pt100_curve import Curve

T = TypeVar("T")

GOOD, ABSENT, FAULTY = "ok", "idle", "FAULT"
_PLAIN_PT100 = Curve(100.0)
_MILLIAMPERES = LoopCalibration(0.0, 1.0, 1.0)
_NOT_PLUGGED_IN = (FaultCode.UNPLUGGED, FaultCode.SILENT)  # these are no faults of the board itself
_ADVICE: dict[FaultCode | None, str] = {
    FaultCode.NO_ANSWER: "check its power, SDA, SCL and address pins",
    FaultCode.SHORTED: "check the probe's four wires; AIN1 is the side that the current enters",
    FaultCode.WIRE_BROKEN: "check the probe's two sense wires",
    FaultCode.LOOP_BROKEN: "check the loop's supply, its polarity and the shunt",
    FaultCode.LOST_TIME: "check its battery; a sync sets it",
}


@dataclass(frozen=True)
class PartStatus:
    """One line of the self-test. `state` is GOOD, ABSENT or FAULTY."""

    part: str
    state: str
    detail: str

    def __str__(self) -> str:
        return f"{self.state:5}  {self.part:18} {self.detail}"


def check_parts(board: Board, key_wait_s: float) -> Iterator[PartStatus]:
    """Yield the status of each configured part, and of each unexpected I2C address."""
    parts = _sensors(board) | {"display and keys": partial(_display_and_keys, board, key_wait_s)}
    for name, read in parts.items():
        try:
            yield PartStatus(name, GOOD, read())
        except DeviceFault as fault:
            advice = _ADVICE.get(fault.code)
            state = ABSENT if fault.code in _NOT_PLUGGED_IN else FAULTY
            yield PartStatus(name, state, f"{fault}: {advice}" if advice else str(fault))
    for address in board.stray_addresses():
        yield PartStatus(
            f"I2C {address:#04x}",
            FAULTY,
            "answers, but is not in the board file: check its address pins",
        )


def _sensors(board: Board) -> dict[str, Callable[[], str]]:
    """Return a function for each sensor, which reads it and describes the reading."""
    parts: dict[str, Callable[[], str]] = {
        f"probe {channel}": partial(_probe, board, each)
        for channel, each in board.thermometers.items()
    }
    if transducer := board.transducer:
        parts["transducer"] = lambda: f"{transducer.read(_MILLIAMPERES):.3f} mA"
    if hygrometer := board.hygrometer:
        parts["hygrometer"] = lambda: "{:.1f} °C, {:.1f} %".format(*hygrometer.read())
    if barometer := board.barometer:
        parts["barometer"] = lambda: f"{barometer.read():.1f} hPa"
    if rtc := board.rtc:
        parts["clock"] = lambda: rtc.read().isoformat()
    if board.load_cells:
        parts["load cells"] = partial(_load_cells, board, board.load_cells)
    if board.balance:
        parts["balance"] = partial(_balance, board, board.balance)
    if switch := board.flow_switch:
        parts["flow switch"] = lambda: (
            "wet: if it is dry, change wet_is_high" if switch.is_wet() else "dry"
        )
    return parts


def _wait_for(board: Board, poll: Callable[[], T | None], seconds: float = 4.0) -> T | None:
    """Poll until there is a value, and return it. Return None if the time runs out."""
    deadline = board.clock.now() + seconds
    while (value := poll()) is None and board.clock.now() < deadline:
        board.clock.sleep(0.025)
    return value


def _probe(board: Board, thermometer: Thermometer) -> str:
    reading = _wait_for(board, lambda: thermometer.poll(_PLAIN_PT100))
    if reading is None:
        raise DeviceFault("not converting")
    die = f"converter at {reading.die_celsius:.0f} °C"
    return f"{reading.ohms:.3f} Ω, about {reading.celsius:.2f} °C; {die}"


def _load_cells(board: Board, cells: MassSensor) -> str:
    reading = _wait_for(
        board, lambda: cells.poll(ScaleSetup("load-cells", "kg", counts_per_kg=1.0))
    )
    if reading is None:
        raise DeviceFault("not converting")
    return f"{reading.kg:.0f} counts"


def _balance(board: Board, balance: MassSensor) -> str:
    """Try each protocol at its usual line settings."""
    for kind in ("mt-sics", "sbi", "a&d"):
        try:
            if reading := _wait_for(board, partial(balance.poll, ScaleSetup(kind, "kg"))):
                return f"{kind}: " + ("moving" if reading.kg is None else f"{reading.kg:g} kg")
        except DeviceFault as fault:
            if fault.code not in (FaultCode.SILENT, FaultCode.GARBLED):
                return f"{kind}: {fault}"
    raise DeviceFault(FaultCode.SILENT)


def _display_and_keys(board: Board, wait_s: float) -> str:
    """Neither the display nor the buzzer can be read back, so a person confirms them by a key."""
    board.keypad.poll()
    board.display.show(
        frame_of(Screen("Self-test", "Press 3, if you heard a beep", (("3", "Done"),)))
    )
    for on in (True, False):
        if board.buzzer:
            board.buzzer.sound(on)
        board.clock.sleep(0.3)
    keys = _wait_for(board, lambda: board.keypad.poll() or None, wait_s)
    if not keys:
        return "the keypad's chip answers; no key was pressed, so the rest is unconfirmed"
    if keys[0] is not Key.THREE:
        raise DeviceFault(f"3 came as {keys[0]}: check the order of the rows and columns")
    return "confirmed by key"
