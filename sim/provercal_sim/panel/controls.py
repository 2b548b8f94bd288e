"""What the page offers: groups of buttons, worded as the screens are, and things to read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial


@dataclass
class Control:
    label: str
    act: Callable[[], object]
    pressed: bool | None = None  # None for a button that does not stay down
    is_trouble: bool = False  # which may be caused while the operator works


@dataclass
class ControlRow:
    label: str
    controls: list[Control] = field(default_factory=list)
    reading: str = ""


@dataclass
class ControlGroup:
    title: str
    rows: list[ControlRow]

    def id_of(self, row: ControlRow, control: Control) -> str:
        return ": ".join(part for part in (self.title, row.label, control.label) if part)


def toggle(label: str, thing: object, attribute: str, is_trouble: bool = False) -> Control:
    on = bool(getattr(thing, attribute))
    return Control(label, lambda: setattr(thing, attribute, not on), on, is_trouble)


def switch(on: str, off: str, thing: object, attribute: str) -> list[Control]:
    """Two buttons, so that each can be worded as the order that a screen gives."""
    state = bool(getattr(thing, attribute))
    return [
        Control(on, partial(setattr, thing, attribute, True), state),
        Control(off, partial(setattr, thing, attribute, False), not state),
    ]


def amounts(act: Callable[[float], object], way: int, *sizes: float) -> list[Control]:
    return [Control(f"{size:g}", partial(act, way * size)) for size in sizes]


def steps(act: Callable[[float], object], *sizes: float) -> list[Control]:
    """From the largest step down to the largest up."""
    signed = [-size for size in sizes] + list(reversed(sizes))
    return [Control(f"{n:+g}".replace("-", "−"), partial(act, n)) for n in signed]
