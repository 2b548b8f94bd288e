"""The panel's buttons, rows and groups. Each label uses the words of the controller's screens."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial


@dataclass
class Control:
    """One button, and the action that it runs."""

    label: str
    action: Callable[[], object]
    pressed: bool | None = None  # None for a button that does not stay down
    is_trouble: bool = False  # a fault button, which leaves the scripted operator working


@dataclass
class ControlRow:
    """A labelled row of buttons, with an optional reading beside them."""

    label: str
    controls: list[Control] = field(default_factory=list)
    reading: str = ""


@dataclass
class ControlGroup:
    """A titled group of rows, such as those of one vessel."""

    title: str
    rows: list[ControlRow]

    def id_of(self, row: ControlRow, control: Control) -> str:
        """Return the id that the page sends when this button is clicked."""
        return ": ".join(part for part in (self.title, row.label, control.label) if part)


def toggle(label: str, thing: object, attribute: str, is_trouble: bool = False) -> Control:
    """Return a button that flips a boolean attribute."""
    on = bool(getattr(thing, attribute))
    return Control(label, lambda: setattr(thing, attribute, not on), on, is_trouble)


def switch(on: str, off: str, thing: object, attribute: str) -> list[Control]:
    """Return two buttons that set and clear an attribute, so that each can quote a screen."""
    state = bool(getattr(thing, attribute))
    return [
        Control(on, partial(setattr, thing, attribute, True), state),
        Control(off, partial(setattr, thing, attribute, False), not state),
    ]


def amounts(action: Callable[[float], object], way: int, *sizes: float) -> list[Control]:
    """Return a button for each size. `way` is +1 or −1, and gives the action's sign."""
    return [Control(f"{size:g}", partial(action, way * size)) for size in sizes]


def steps(action: Callable[[float], object], *sizes: float) -> list[Control]:
    """Return a minus and a plus button for each size, in rising order."""
    signed = [-size for size in sizes] + list(reversed(sizes))
    return [Control(f"{n:+g}".replace("-", "−"), partial(action, n)) for n in signed]
