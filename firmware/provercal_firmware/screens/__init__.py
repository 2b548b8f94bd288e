"""Describes what a screen shows. `render` turns that description into pixels."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Meter:
    """A needle on a bar from -1 to 1, and the half-width of the target band at its middle."""

    needle: float
    band: float


@dataclass(frozen=True)
class ScalePicture:
    """A picture of a neck scale, with a reading both above its zero (option 1) and below (2)."""

    divisions: float


@dataclass(frozen=True)
class Screen:
    """Every screen says where you are, the one thing to do now, and what the keys do."""

    where: str
    title: str
    keys: tuple[tuple[str, str], ...]  # a key's cap, and what it does; the last is the main one
    text: str = ""
    big: str = ""  # a figure to be read from afar
    unit: str = ""
    is_typing: bool = False  # `big` is being typed
    cursor: bool = True  # whether a cursor follows what is being typed
    meter: Meter | None = None
    scale: ScalePicture | None = None
    rows: tuple[tuple[str, str], ...] = ()  # a name and its value
    options: tuple[str, ...] = ()  # numbered from 1; one may have a second line
    alert: str = ""
    tag: str = ""  # at the right of the top bar: the prover's id or its pressure
