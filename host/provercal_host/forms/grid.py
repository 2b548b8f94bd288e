"""Where things stand on a form's worksheet. Columns count from 0, at the title's column."""

from dataclasses import dataclass

MOST_TABS = 100  # with a form, in one workbook
REQUIRED_MARK, NECK_MARK = "*", "†"  # after a label; the reader ignores all punctuation
LEGEND = f"{REQUIRED_MARK} Required.   {NECK_MARK} Required if the vessel has a neck scale."


@dataclass(frozen=True)
class FormGrid:
    """The columns of one kind of form. A filled form's title says which kind it is."""

    title: str
    label_columns: tuple[int, ...]  # one for each box in a row
    value_offset: int  # to the right of a box's label
    unit_offset: int

    @property
    def columns(self) -> int:
        return self.label_columns[-1] + self.unit_offset + 1


SINGLE_FORM = FormGrid("provercal data sheet", (0, 4), 2, 3)
BATCH_FORM = FormGrid("provercal batch sheet", (0, 6, 12), 3, 5)
GRIDS = {grid.title: grid for grid in (SINGLE_FORM, BATCH_FORM)}
