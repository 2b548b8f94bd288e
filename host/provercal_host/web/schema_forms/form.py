"""Builds the boxes of a declared table from what was typed, and places each mistake."""

from collections.abc import Mapping
from dataclasses import replace

from provercal_core import SheetError
from provercal_core.schema import kinds
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.table import Table, read_alone
from provercal_core.schema.vessels import EXPANSION_PRESETS, ExpansionKind
from provercal_core.schema.weighing import NumbersKind
from provercal_host.lab_file.kinds import VariantKind
from provercal_host.schema.fields import DeclaredField, description_of, fields_of
from provercal_host.web.schema_forms import typed as names
from provercal_host.web.schema_forms.boxes import Choices, FormBox, Layout, Suggestions
from provercal_host.web.schema_forms.numbers import has_decimal_comma, read_number
from provercal_host.web.schema_forms.typed import as_table, child_name

_LONGEST_DROP_DOWN = 40  # a longer list is searched by typing
_KEYS_WITH_A_TIME = ("date", "time")
_KEYS_WITH_LINES = ("address", "customer_address", "accreditation", "notes")


class Form:
    """The boxes of one table, or of a variant. `root.children` are its fields.

    `name` starts each box's name, so that one page can hold several forms. `place` is the table's
    place in its file, as a SheetError gives it. `shown` is what the boxes held before any typing.
    """

    def __init__(
        self,
        kind: object,
        typed: Mapping[str, str],
        layout: Layout | None = None,
        name: str = "",
        place: str = "",
        shown: Mapping[str, str] | None = None,
    ) -> None:
        self._typed, self._layout, self._shown = dict(typed.items()), layout or Layout(), shown
        self._among_commas = any(
            has_decimal_comma(text)
            for key, text in self._typed.items()
            if key + names.UNIT in typed
        )
        self._rows: dict[str, set[int]] = {}  # the numbers of each list's rows
        for key in self._typed:
            parts = key.partition(":")[0].split(".")
            for at, part in enumerate(parts):
                if part.isdecimal() and len(part) < 6:
                    self._rows.setdefault(".".join(parts[:at]), set()).add(int(part))
        self._mistakes: dict[str, str] = {}  # by the box's name; shown only by `check`
        self._by_place: dict[str, FormBox] = {}
        self.suggestions: dict[str, Choices] = {}  # by the datalist's id
        self.place = place
        self.root = self._box(kind, name, DeclaredField("", kind, "", "", True, None), None)
        self._note_places(self.root, place)

    @property
    def value(self) -> dict[str, object]:
        """The table's JSON, with decimal points. An empty box or row is left out."""
        return self.root.value if isinstance(self.root.value, dict) else {}

    @property
    def errors(self) -> dict[str, str]:
        """The mistakes that have been placed, by the name of the box."""
        return {box.name: box.error for box in self.root.walk() if box.error}

    def __getitem__(self, name: str) -> FormBox:
        return {box.name: box for box in self.root.walk()}[name]

    def check(self) -> bool:
        """Place every mistake beside its box. Return True if there is none."""
        self._check(self.root, self.place)
        return not self.root.has_error

    def add(self, mistake: SheetError) -> bool:
        """Place a mistake that a later step found. Return False if it is not in this table."""
        parts = mistake.place.split(", ")
        for end in range(len(parts), -1, -1):
            if box := self._by_place.get(", ".join(parts[:end])):
                text = ": ".join([*parts[end:], mistake.cause_without_hint])
                box.error = box.error or text[:1].upper() + text[1:]
                return True
        return False

    def _box(self, kind: object, name: str, field: DeclaredField, picks: Choices | None) -> FormBox:
        box = FormBox(
            name, kind, field, text=self._typed.get(name, "").replace("\r\n", "\n").strip()
        )
        if isinstance(kind, VariantKind):
            chosen = self._typed.get(child_name(name, kind.key))
            self._fill_table(box, names.variant_table(kind, chosen))
            for child in box.children:
                child.redraws |= child.field.key == kind.key
        elif table := as_table(kind):
            self._fill_table(box, table)
        elif isinstance(kind, kinds.ListKind | NumbersKind):
            self._fill_list(box, kind, picks)
        elif alternatives := getattr(kind, "alternatives", ()):
            if not alternatives[1:]:
                return self._box(alternatives[0], name, field, picks)
            box.shape = "either"
            box.choices = [(str(n), _way_to_give(each)) for n, each in enumerate(alternatives)]
            chosen = self._typed.get(name + names.ALTERNATIVE, "")
            box.text = chosen if chosen in dict(box.choices) else "0"
            box.children = [self._box(alternatives[int(box.text)], name, field, picks)]
            box.value = box.children[0].value
        elif not isinstance(kind, kinds.FlagKind):
            self._fill_box(box, picks)
        return box

    def _fill_table(self, box: FormBox, table: type[Table]) -> None:
        box.shape, box.kind, layout = "table", table, self._layout
        inherited = layout.inherited(table)
        for field in layout.fields(table, fields_of(table)):
            if isinstance(taken := inherited.get(field.key), str):
                field = replace(field, required=False, default=taken)
            name = child_name(box.name, field.key)
            child = self._box(field.kind, name, field, layout.choices(table, field.key))
            if isinstance(field.kind, kinds.FlagKind):
                self._fill_flag(child, getattr(table, field.key) is True)
            child.folded = layout.is_folded(table, field)
            box.children.append(child)
        given = {each.field.key: each.value for each in box.children if each.value is not None}
        box.value = given or None

    def _fill_flag(self, box: FormBox, default: bool) -> None:
        # A browser posts nothing for a clear box. `unit` carries the default that it started from.
        started, is_on = self._typed.get(box.name + names.DEFAULT), bool(box.text)
        if started == ("on" if is_on else "") or (started is None and not is_on):
            is_on = default
        box.shape, box.text, box.unit = "flag", "on" * is_on, "on" * default
        box.value = None if is_on == default else is_on

    def _fill_list(
        self, box: FormBox, kind: kinds.ListKind | NumbersKind, picks: Choices | None
    ) -> None:
        box.shape, numbers = "list", sorted(self._rows.get(box.name, ()))
        if isinstance(kind, NumbersKind):
            numbers = list(range(kind.count))
        elif self._typed.get(names.ADD_ROW) == box.name:
            numbers.append(max(numbers, default=-1) + 1)
        elif not numbers and (box.field.required or not as_table(kind.item)):
            numbers = [0]
        for number in numbers:
            if (name := child_name(box.name, number)) != self._typed.get(names.REMOVE_ROW):
                label = f"{box.field.label} {len(box.children) + 1}"
                field = replace(box.field, label=label, help="", required=False, default=None)
                box.children.append(self._box(kind.item, name, field, picks))
        box.redraws = isinstance(kind, kinds.ListKind)  # rows can be added and removed
        items = [row.value for row in box.children if row.value is not None]
        is_lone = isinstance(kind, kinds.ListKind) and kind.keeps_lone and len(items) == 1
        box.value = items[0] if is_lone else items or None

    def _fill_box(self, box: FormBox, picks: Choices | None) -> None:
        kind, key = box.kind, box.field.key
        if isinstance(kind, kinds.ChoiceKind):
            picks = [(each, self._layout.choice_label(each)) for each in kind.choices]
        if picks is not None and (
            isinstance(picks, Suggestions) or len(picks) > _LONGEST_DROP_DOWN
        ):
            same = (each for each, listed in self.suggestions.items() if listed is picks)
            box.suggestions = next(same, box.name + ":list")
            self.suggestions[box.suggestions] = picks
        elif picks is not None:
            default = dict(picks).get(str(box.field.default))
            unlisted = [(box.text, box.text)] if box.text and box.text not in dict(picks) else []
            box.shape = "choice"
            box.choices = [("", f"{default} (default)" if default else ""), *picks, *unlisted]
        elif isinstance(kind, UnitKind | kinds.NumberKind):
            box.shape = "number"
        elif isinstance(kind, kinds.DateKind) and key not in _KEYS_WITH_A_TIME:
            box.shape = "date" if _suits_a_date_picker(box.text) else "text"
        elif key in _KEYS_WITH_LINES or "\n" in box.text:
            box.shape = "lines"
        if isinstance(kind, UnitKind):
            self._offer_units(box, kind)
        if box.text:
            try:
                box.value = self._read(box)
            except SheetError as mistake:
                box.value = f"{box.text} {box.unit}".strip()
                self._mistakes[box.name] = mistake.cause_without_hint

    def _offer_units(self, box: FormBox, kind: UnitKind) -> None:
        box.units = [(unit.name, unit.symbol) for unit in kind.dimension.units]
        offered = dict(box.units)
        box.unit = self._typed.get(box.name + names.UNIT, "")
        if len(offered) == 1:
            box.unit = box.units[0][0]
        elif box.unit not in offered:  # a number that came without a unit never gets one by guess
            usual = () if box.text else self._layout.units
            box.unit = next((each for each in usual if each in offered), "")
        if isinstance(kind, ExpansionKind):
            box.suggestions = box.name + ":list"
            self.suggestions[box.suggestions] = [(each, "") for each in EXPANSION_PRESETS]

    def _read(self, box: FormBox) -> object:
        if isinstance(box.kind, UnitKind | kinds.NumberKind):
            is_untouched = self._shown is not None and self._shown.get(box.name) == box.text
            among_commas = self._among_commas and not is_untouched
            return read_number(box.kind, box.text, box.unit, among_commas)
        return read_alone(box.kind, box.text)  # type: ignore[arg-type]

    def _note_places(self, box: FormBox, place: str) -> None:
        self._by_place[place] = box
        for child, child_place in _with_places(box, place):
            self._note_places(child, child_place)

    def _check(self, box: FormBox, place: str) -> None:
        if box.value is None and not box.field.required:
            return
        for child, child_place in _with_places(box, place):
            self._check(child, child_place)
        if box.has_error:
            return
        if box.name in self._mistakes:
            self.add(SheetError(place, self._mistakes[box.name]))
        elif box.value is None and box.shape != "table":
            self.add(SheetError(place, getattr(box.kind, "if_empty", "") or "is missing"))
        elif box.shape in ("table", "list"):
            value = box.value or {}
            if (table := as_table(box.kind)) and isinstance(value, dict):
                value = self._layout.inherited(table) | value
            try:  # for the rules that join several boxes
                read_alone(box.kind, value, place)  # type: ignore[arg-type]
            except SheetError as mistake:
                if not self.add(mistake):
                    box.error = mistake.cause_without_hint


def _with_places(box: FormBox, place: str) -> list[tuple[FormBox, str]]:
    """A group's boxes, each with the place that the core's refusals give it."""
    if box.shape == "table":
        return [(each, f"{place}, {each.field.key}".removeprefix(", ")) for each in box.children]
    if box.shape == "list":
        rows = [row for row in box.children if row.value is not None]
        if isinstance(box.kind, NumbersKind):
            return [(row, f"{place}, {n}") for n, row in enumerate(rows, 1)]
        return [(row, f"{place.rstrip('s')} {n}") for n, row in enumerate(rows, 1)]
    return [(each, place) for each in box.children]


def _way_to_give(kind: object) -> str:
    if (table := as_table(kind)) and "id" in table.KINDS:
        return "Described here"
    if table := as_table(kind):
        return description_of(table).partition(". ")[0].rstrip(".")
    return "A number" if isinstance(kind, UnitKind) else "One from the register"


def _suits_a_date_picker(text: str) -> bool:
    """A browser's date picker would drop a time, or a text that is no date."""
    try:
        return len(read_alone(kinds.DATE, text)) <= len("2026-03-04")
    except SheetError:
        return False
