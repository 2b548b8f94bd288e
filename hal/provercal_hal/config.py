"""Read and check the board file, which says which parts are fitted and how they are wired."""

import codecs
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import NotRequired, TypedDict, cast

FORMAT = 1
REFERENCE_BOARD = Path(__file__).with_name("board.toml")

_LARGEST_BYTES = 100_000
_DS3231_ADDRESS = 0x68
_BUS_PINS = {"the I2C bus": (2, 3), "the SPI bus": (9, 10, 11)}


class BoardError(Exception):
    """The board cannot be built. The message names the place and the cause."""


@dataclass(frozen=True)
class _SettingRule:
    """The types and the range that one key of the board file accepts."""

    kinds: tuple[type, ...]
    description: str  # completes the message "must be ..."
    low: float = 0
    high: float = 0  # zero if the value has no range

    def accepts(self, value: object) -> bool:
        if type(value) not in self.kinds:
            return False
        return not self.high or (isinstance(value, int | float) and self.low <= value <= self.high)


_ADDRESS = _SettingRule((int,), "an I2C address from 0x08 to 0x77", 0x08, 0x77)
_CHANNEL = _SettingRule((int,), "a channel from 1 to 5", 1, 5)
_PIN = _SettingRule((int,), "a GPIO number from 0 to 27", 0, 27)
_PATH = _SettingRule((str,), "a path in quotes")
_SECTIONS = {
    "display": {"select_pin": _PIN},
    "keypad": {"address": _ADDRESS},
    "probe": {
        "channel": _CHANNEL,
        "address": _ADDRESS,
        "reference_ohms": _SettingRule((int, float), "a number from 1200 to 2500", 1200, 2500),
    },
    "transducer": {
        "address": _ADDRESS,
        "shunt_ohms": _SettingRule((int, float), "a number from 20 to 150", 20, 150),
    },
    "load_cells": {"address": _ADDRESS},
    "balance": {"port": _PATH},
    "hygrometer": {"address": _ADDRESS},
    "barometer": {"address": _ADDRESS},
    "clock": {},
    "flow_switch": {"pin": _PIN, "wet_is_high": _SettingRule((bool,), "true or false")},
    "buzzer": {"pin": _PIN},
    "usb_stick": {"folder": _PATH},
    "host_link": {
        "port": _PATH,
        "baud": _SettingRule((int,), "a rate from 1200 to 4000000", 1200, 4e6),
    },
}
_REQUIRED = ("display", "keypad")
# The part that uses each address, channel, path or pin.
_Owners = dict[tuple[_SettingRule, object], str]


class DisplaySection(TypedDict):
    """The [display] section."""

    select_pin: int


class ChipSection(TypedDict):
    """The section of an I2C chip that needs only its address."""

    address: int


class ProbeSection(ChipSection):
    """One [[probe]] section."""

    channel: int
    reference_ohms: float


class TransducerSection(ChipSection):
    """The [transducer] section."""

    shunt_ohms: float


class BalanceSection(TypedDict):
    """The [balance] section."""

    port: str


class ClockSection(TypedDict):
    """The [clock] section. It has no keys, because the chip's address is fixed."""


class FlowSwitchSection(TypedDict):
    """The [flow_switch] section."""

    pin: int
    wet_is_high: bool


class BuzzerSection(TypedDict):
    """The [buzzer] section."""

    pin: int


class UsbStickSection(TypedDict):
    """The [usb_stick] section."""

    folder: str


class HostLinkSection(TypedDict):
    """The [host_link] section."""

    port: str
    baud: int


class BoardConfig(TypedDict):
    """A board file that has passed its checks. A part that is not fitted has no section."""

    display: DisplaySection
    keypad: ChipSection
    probe: list[ProbeSection]
    transducer: NotRequired[TransducerSection]
    load_cells: NotRequired[ChipSection]
    balance: NotRequired[BalanceSection]
    hygrometer: NotRequired[ChipSection]
    barometer: NotRequired[ChipSection]
    clock: NotRequired[ClockSection]
    flow_switch: NotRequired[FlowSwitchSection]
    buzzer: NotRequired[BuzzerSection]
    usb_stick: NotRequired[UsbStickSection]
    host_link: NotRequired[HostLinkSection]


def read_config(path: Path = REFERENCE_BOARD) -> BoardConfig:
    """Read a board file. Raise BoardError if it cannot be read or fails a check."""
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_BYTES + 1)
        if len(data) > _LARGEST_BYTES:
            raise ValueError("is larger than the limit of 100 kB")
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        # A file in a Windows code page still reads, since only its comments can be non-ASCII.
        text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
        config = tomllib.loads("\n".join(text.replace("\xa0", " ").splitlines()))
        _check(config)
    except OSError as error:
        raise BoardError(f"{path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise BoardError(f"{path}: {error}") from error
    return cast(BoardConfig, config)


def addresses(config: BoardConfig) -> set[int]:
    """Return the I2C addresses of all the configured chips."""
    parts = [*config["probe"], *(part for name, part in config.items() if name != "probe")]
    fixed = {_DS3231_ADDRESS} if "clock" in config else set()
    chips = [part for part in parts if isinstance(part, dict) and "address" in part]
    return {chip["address"] for chip in chips} | fixed


def _check(config: dict[str, object]) -> None:
    """Raise ValueError at the first mistake. Also remove `format`, and default `probe` to []."""
    if config.pop("format", None) != FORMAT:
        raise ValueError(f"this version reads board files that start with: format = {FORMAT}")
    probes = config.setdefault("probe", [])
    if not isinstance(probes, list):
        raise ValueError("write [[probe]] with double brackets, once for each probe")
    parts = [(f"probe {n}", "probe", part) for n, part in enumerate(probes, 1)]
    parts += [(name, name, part) for name, part in config.items() if name != "probe"]
    taken: _Owners = {(_PIN, pin): bus for bus, pins in _BUS_PINS.items() for pin in pins}
    if "clock" in config:
        taken[_ADDRESS, _DS3231_ADDRESS] = "clock"
    for place, section, part in parts:
        if section not in _SECTIONS or not isinstance(part, dict):
            raise ValueError(f'"{place}" is not one of the sections: {", ".join(_SECTIONS)}')
        _check_part(place, part, _SECTIONS[section], taken)
    for section in _REQUIRED:
        if section not in config:
            raise ValueError(f"[{section}] is missing, and the controller cannot work without it")


def _check_part(
    place: str,
    part: dict[str, object],
    settings: dict[str, _SettingRule],
    taken: _Owners,
) -> None:
    """Check one section, and add the addresses, channels, paths and pins it uses to `taken`."""
    for key in part.keys() - settings.keys():
        raise ValueError(f'{place}: unknown key "{key}"; its keys are: {", ".join(settings)}')
    for key, setting in settings.items():
        if not setting.accepts(part.get(key)):
            raise ValueError(f"{place}, {key}: must be {setting.description}")
        if setting in (_ADDRESS, _CHANNEL, _PATH, _PIN):
            owner = taken.setdefault((setting, part[key]), place)
            if owner != place:
                raise ValueError(f"{place}, {key}: is already that of {owner}")
