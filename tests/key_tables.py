"""Writes the manual's tables of keys from the declarations. `make keys` runs it."""

from pathlib import Path

from provercal_core.methods import METHODS, sheet_class
from provercal_core.schema import kinds
from provercal_core.schema.quantities import UnitKind, VolumeOrShareKind
from provercal_core.schema.table import Table
from provercal_core.schema.weighing import NumbersKind, WeighingKind
from provercal_host.lab_file.kinds import IdOrTableKind, PatternKind, VariantKind
from provercal_host.lab_file.top_level import LabFile
from provercal_host.schema.fields import description_of, fields_of, tables_in

DOCS = Path(__file__).parent.parent / "docs"
MARK = "<!-- `make keys` writes all that follows. -->\n"
SHEETS = {method: sheet_class(method) for method in METHODS}


class Page:
    """One section for each place in a file, such as `run.drops`.

    `classes` gives a place's table by the method or kind that it is for, or by "" if for all.
    """

    def __init__(self, elsewhere=None):
        self.sections = []
        self.links = dict(elsewhere or {})  # by the set of a section's classes

    def add(self, path, classes, title):
        """Add a section and those within it, unless it stands already. Return its link."""
        identity = frozenset(classes.values())
        if identity not in self.links:
            self.links[identity] = "#" + "".join(
                c for c in title.lower() if c not in "`[]."
            ).replace(" ", "-")
            lines = [f"## {title}", "", self._description(classes), ""]
            self.sections.append(lines)
            lines += ["| Key | Holds | Default | Meaning |", "|---|---|---|---|"]
            lines += self._rows(path, classes)
        return self.links[identity]

    def text(self):
        return "\n" + "\n\n".join("\n".join(lines) for lines in self.sections) + "\n"

    @staticmethod
    def _description(classes):
        """That of the nearest class that they all derive from."""
        first, *others = classes.values()
        shared = next(c for c in first.__mro__ if all(issubclass(other, c) for other in others))
        return description_of(shared) if shared is not Table else "It takes one of several forms."

    def _rows(self, path, classes):
        by_key = {}
        for variant, table in classes.items():
            for field in fields_of(table):
                by_key.setdefault(field.key, {})[variant] = field
        for key, fields in by_key.items():
            inner = f"{path}.{key}".lstrip(".")
            link = self._inner_link(inner, fields)
            alike = {}
            for variant, field in fields.items():
                default = "required" if field.required else _code(field.default)
                row = _holds(field.kind, link), default, f"**{field.label}.** {field.help}"
                alike.setdefault(row, []).append(variant)
            for (holds, default, meaning), variants in alike.items():
                only = "" if len(variants) == len(classes) else f" Only for {_codes(variants)}."
                yield f"| `{key}` | {holds} | {default} | {meaning}{only} |"

    def _inner_link(self, path, fields):
        classes = {}
        for variant, field in fields.items():
            kind = field.kind.item if isinstance(field.kind, kinds.ListKind) else field.kind
            if isinstance(kind, WeighingKind):
                for table in tables_in(kind):
                    self.add("weighing", {"": table}, WEIGHING_TITLES[table.__name__])
            elif isinstance(kind, VariantKind):
                classes |= kind.tables
            else:
                classes.update((variant, table) for table in tables_in(kind))
        return self.add(path, classes, f"`{path}`") if classes else ""


WEIGHING_TITLES = {"ScaleReading": "A scale reading", "Substitution": "A double substitution"}


def _code(value):
    return "" if value is None else f"`{'true' if value is True else value}`"


def _codes(values):
    return ", ".join(map(_code, values))


def _holds(kind, link):
    if isinstance(kind, kinds.ListKind):
        how_many = "one, or a list of up to" if kind.keeps_lone else "a list of up to"
        return f"{how_many} {kind.most}: {_holds(kind.item, link)}"
    if isinstance(kind, WeighingKind):
        return "a mass, [a reading](#a-scale-reading) or [a substitution](#a-double-substitution)"
    if link:
        return "an id, or " * isinstance(kind, IdOrTableKind) + f"[a table]({link})"
    if isinstance(kind, UnitKind):
        share = " or %" * isinstance(kind, VolumeOrShareKind)
        return f"{kind.dimension.name}{share}, {kind.rule}"
    if isinstance(kind, NumbersKind):
        return f"{kind.count} numbers"
    if isinstance(kind, kinds.NumberKind):
        whole = "whole " * isinstance(kind, kinds.WholeNumberKind)
        return f"a {whole}number, {kind.low:.10g} to {kind.high:.10g}"
    if isinstance(kind, kinds.ChoiceKind):
        return _codes(kind.choices)
    if isinstance(kind, PatternKind):
        return kind.rule
    if alternatives := getattr(kind, "alternatives", ()):
        return " or ".join(_holds(each, link) for each in alternatives)
    plain = {kinds.DateKind: "a date", kinds.FlagKind: "true or false"}
    return plain.get(type(kind), "text")


def pages():
    """Each page's whole text, by its path."""
    sheet = Page()
    sheet.add("", SHEETS, "The top of the sheet")
    lab = Page({tables: "sheet-keys.md" + link for tables, link in sheet.links.items()})
    lab.add("", {"": LabFile}, "The top of the lab file")
    written = {}
    for name, page in (("sheet-keys.md", sheet), ("lab-file.md", lab)):
        introduction = (DOCS / name).read_text(encoding="utf-8").partition(MARK)[0]
        written[DOCS / name] = introduction + MARK + page.text()
    return written


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
