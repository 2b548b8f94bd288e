"""What to show (`Screen`), kept apart from how it is drawn (`render`)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Meter:
    """A needle on a bar from -1 to 1, and the half-width of the target band at its middle."""

    needle: float
    band: float


@dataclass(frozen=True)
class ScalePicture:
    """A neck scale, with an entry drawn both above its zero (option 1) and below it (option 2)."""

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
    entry: bool = False  # `big` is being typed
    cursor: bool = True  # of an entry
    meter: Meter | None = None
    scale: ScalePicture | None = None
    rows: tuple[tuple[str, str], ...] = ()  # a name and its value
    options: tuple[str, ...] = ()  # numbered from 1; one may have a second line
    alert: str = ""
    tag: str = ""  # the job's prover
