"""A half-typed sheet.

A box is named by its dotted key, such as `run.1.drops.2.temperature`. Its unit is named by the same
key without the row's number, so a column has one unit.
"""

import secrets
from dataclasses import dataclass, field


@dataclass
class Draft:
    """The shape of one form, and the text in its boxes."""

    method: str
    id: str = field(default_factory=lambda: secrets.token_hex(4))
    is_batch: bool = False
    metric: bool = False
    amends: str = ""  # the record that it corrects
    counts: dict[str, int] = field(default_factory=dict)  # of the runs and the standards
    # The boxes of the paper form, by their section's title: each box's key, and its mark.
    paper: dict[str, dict[str, str]] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)  # the fewest of a list, by its key
    expanded: list[str] = field(default_factory=list)  # the sections that show all their boxes
    values: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    # What the register or the record gave. Its numbers have decimal points.
    given: dict[str, str] = field(default_factory=dict)
    given_units: dict[str, str] = field(default_factory=dict)
    decimal_marks: str = ""  # those that the user has said are not for thousands
    saved: dict[str, str] = field(default_factory=dict)  # records, by the key of a batch's row
    revision: int = 0
    tab: str = ""  # the browser tab that made the last change
    tab_change: int = 0  # that tab's own number for the change
    changed: str = ""  # an ISO time

    def is_given(self, name: str) -> bool:
        """Whether a box still holds the text that the register or the record gave."""
        return name in self.given and self.given[name] == self.values.get(name)

    def has_typed(self, key: str) -> bool:
        """Whether the user has typed anything below this key."""
        return any(n.startswith(key + ".") and not self.is_given(n) for n in self.values)

    @property
    def title(self) -> str:
        if self.amends:
            return f"Correction of {self.amends}"
        names = [self.values.get(key, "") for key in ("job.id", "prover.id")]
        return ", ".join(filter(None, names)) or ("New batch" if self.is_batch else "New sheet")
