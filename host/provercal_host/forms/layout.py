"""The types that say how a form orders and groups the sheet's declared fields.

A key is dotted, as in `air.temperature`. A number in it is an item of a list, counted from 1.
A field's path is its key from the top of the sheet, without such numbers: `run.air.temperature`.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from provercal_core.schema.table import Table
    from provercal_host.forms.offered_units import OfferedUnits


class Printed(Enum):
    """Which blank forms have a box or a section. A filled form may have it in any case."""

    ALWAYS = auto()  # if the method's sheet declares the field
    ON_REQUEST = auto()  # if the method names the field in `MethodForm.requests`
    NEVER = auto()  # but a user may add the box


@dataclass(frozen=True)
class BoxLayout:
    """A field's place in a section, where its box needs more than the declaration gives."""

    key: str  # below the section's key
    label: str = ""  # in place of the declared label
    units: "OfferedUnits | None" = None  # in place of the usual ones for the field's kind
    printed: Printed = Printed.ALWAYS
    items: int = 3  # how many numbered boxes are printed for a list of values
    goes_with: str = ""  # the key of a box that must be filled in whenever this one is
    sets_aside: str = "it"  # what a reason in this box sets aside, for messages
    is_sentence: bool = False  # if so, "none" means an empty box and is never a name
    needed_with_neck: bool = False  # whether a vessel with a neck scale must have it


@dataclass(frozen=True)
class SectionLayout:
    """A titled part of a form, for one table of the sheet.

    A method's form has the section only if its sheet declares that table. The fields that `order`
    leaves out follow at the end. A section with a `row_name` holds a list: each item has a row,
    and each box a column.
    """

    title: str  # `#` stands for the number of a run or a standard, here and in `key`
    key: str
    order: tuple[str | BoxLayout, ...]
    hint: str = ""
    row_name: str = ""
    rows: int | None = None  # None: as many as `blank --drops` asks for
    printed: Printed = Printed.ALWAYS
    option: str = ""  # if set, only `blank --with OPTION` prints the section
    replaced_by: str = ""  # an option whose sections are printed in place of this one
    table: "type[Table] | None" = None  # which one, if the field can hold several kinds of table
    implies_standard: bool = False  # whether an empty `standard` means the sheet's only standard
    is_optional: bool = False  # if so, none of its boxes is marked as required

    @property
    def boxes(self) -> list[BoxLayout]:
        return [BoxLayout(each) if isinstance(each, str) else each for each in self.order]


@dataclass(frozen=True)
class MethodForm:
    """What one method adds to the sections that all forms share."""

    before_prover: tuple[SectionLayout, ...] = ()  # in each run, before the full prover's section
    after_prover: tuple[SectionLayout, ...] = ()
    after_runs: tuple[SectionLayout, ...] = ()
    requests: tuple[str, ...] = ()  # the paths of the ON_REQUEST fields that it uses
    omits: tuple[str, ...] = ()  # the paths of fields that its sheet declares but cannot use
    default_drops: int = 0  # the default of `blank --drops`; 0 if it does not take that option
    batch_drops: SectionLayout | None = None  # its drops, if a batch form's row can hold its runs


def joined(*keys: object) -> str:
    """Join keys with dots, skipping empty ones."""
    return ".".join(str(key) for key in keys if key != "")


def field_path(*keys: str) -> str:
    """Join keys and drop their item numbers: `run.#` and `temperature.2` give `run.temperature`."""
    return joined(*(key for key in joined(*keys).split(".") if key != "#" and not key.isdigit()))
