"""A form that is ready to be drawn, and the choice of the boxes that it prints."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from provercal_host.forms.boxes import Box
from provercal_host.forms.grid import NECK_MARK, REQUIRED_MARK, FormGrid
from provercal_host.forms.layout import field_path, joined
from provercal_host.forms.offered_units import OfferedUnits
from provercal_host.forms.outline import FormSection


@dataclass(frozen=True)
class PrintedForm:
    """The contents of one worksheet."""

    tab_name: str
    grid: FormGrid
    widths: Sequence[float]  # of its columns, in characters
    groups: Sequence[Sequence[FormSection]]  # the sections of each should stay on one page
    values: Mapping[str, str]  # what is printed in boxes, by their keys from the top of the sheet
    metric: bool
    landscape: bool = False
    font_size: float = 9  # of its labels


@dataclass(frozen=True)
class Prefill:
    """What the office knows of one calibration before it starts.

    A path is a key without its numbers, such as `run.drops.reading`.
    """

    values: Mapping[str, str] = field(default_factory=dict)  # canonical, by key: `standard.1.id`
    drops: tuple[str, ...] = ()  # the id of the standard for each drop of a run
    unneeded: Collection[str] = ()  # the paths of the boxes and sections to leave out if empty
    neck_units: Mapping[str, str] = field(default_factory=dict)  # by the path of a neck reading
    rows: Mapping[str, int] = field(default_factory=dict)  # how many a list needs, by its path
    knows_drops: bool = False  # whether the number of drops is planned, or follows from the sizes
    is_listed: bool = False  # whether the register lists the prover

    def items_in(self, key: str) -> int:
        """Count the items that are prefilled in a list."""
        below = (each.removeprefix(key + ".") for each in self.values if each.startswith(key + "."))
        numbers = (each.partition(".")[0] for each in below)
        return max((int(number) for number in numbers if number.isdigit()), default=0)

    def is_unneeded(self, key: str) -> bool:
        """Whether this key, a table that holds it, or this one item of a list may be left out."""
        keys = field_path(key).split(".")
        paths = [".".join(keys[: end + 1]) for end in range(len(keys))]
        paths.append(joined(paths[-1], key.rpartition(".")[2]))
        return any(path in self.unneeded for path in paths)

    def boxes_of(self, section: FormSection) -> tuple[Box, ...]:
        """Choose a section's boxes. Prefilled ones go first, so that their rows can be low."""
        key, is_list = section.layout.key, bool(section.layout.row_name)
        items: list[int | str] = [*range(1, self.items_in(key) + 1)] if is_list else [""]
        filled = [
            box
            for box in section.boxes
            if any(joined(key, item, box.key) in self.values for item in items)
        ]
        empty = [
            box
            for box in section.boxes
            if box.printed and box not in filled and not self.is_unneeded(joined(key, box.key))
        ]
        chosen = [box for box in section.boxes if box in filled + empty]
        return tuple(
            self._for_its_neck(key, box) for box in (chosen if is_list else filled + empty)
        )

    def _for_its_neck(self, section_key: str, box: Box) -> Box:
        """If the vessel's neck is known, its reading is required, and in that neck's unit."""
        unit = self.neck_units.get(field_path(section_key, box.key))
        if not (unit and box.units):
            return box
        mark = REQUIRED_MARK if box.mark == NECK_MARK else box.mark
        return replace(box, units=OfferedUnits(unit, unit, box.units.choices), mark=mark)
