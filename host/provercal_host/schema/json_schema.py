"""JSON Schema (draft 7) for a table, so that an editor can complete and check a file.

The schema takes keys and choices as the manual spells them, and units in their common spellings.
It checks a quantity's unit but not its limits, nor rules that join several keys.
"""

import re
from collections.abc import Mapping

from provercal_core.methods import METHODS, sheet_class
from provercal_core.schema import kinds
from provercal_core.schema.header import FORMAT
from provercal_core.schema.job import Instrument
from provercal_core.schema.quantities import UnitKind
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import EXPANSION_PRESETS, ExpansionKind, Vessel
from provercal_core.schema.weighing import CertifiedScale, NumbersKind, Weight
from provercal_host.lab_file.kinds import IdOrTableKind, PatternKind, VariantKind
from provercal_host.lab_file.people_and_provers import ListedProver
from provercal_host.lab_file.top_level import FORMAT as LAB_FILE_FORMAT
from provercal_host.lab_file.top_level import LabFile
from provercal_host.schema.fields import DeclaredField, description_of, fields_of

Schema = dict[str, object]

_NUMBER = r"[-+−±]? ?[0-9.,][0-9., ]*([eE][-+−]?[0-9]+| ?[x×] ?10\^?[-−⁻]?[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"


def sheet_schema() -> Schema:
    """The schema of a sheet. Its `method` decides which keys the rest may have."""
    writer = SchemaWriter(may_name_by_id=(Vessel, Instrument, CertifiedScale, Weight))
    schema = writer.by_choice("method", {method: sheet_class(method) for method in METHODS})
    return writer.document("provercal sheet", schema, FORMAT)


def lab_file_schema() -> Schema:
    writer = SchemaWriter()
    return writer.document("provercal lab file", writer.table(LabFile), LAB_FILE_FORMAT)


class SchemaWriter:
    """Writes each table once, under `definitions`, and refers to it from there on.

    A table in `may_name_by_id` may give its id alone, and leave the rest to the register.
    """

    def __init__(self, may_name_by_id: tuple[type[Table], ...] = ()) -> None:
        self._may_name_by_id = may_name_by_id
        self._definitions: dict[str, Schema] = {}

    def document(self, title: str, schema: Schema, newest_format: int) -> Schema:
        """A whole file's schema. Call it last."""
        return {
            "$schema": "http://json-schema.org/draft-07/schema#",
            "title": title,
            "allOf": [schema, {"properties": {"format": {"maximum": newest_format}}}],
            "definitions": self._definitions,
        }

    def by_choice(self, key: str, tables: Mapping[str, type[Table]]) -> Schema:
        """A table whose class is decided by the value of one key."""
        return {
            "type": "object",
            "required": [key],
            "properties": {key: {"enum": list(tables)}},
            "allOf": [
                {
                    "if": {"properties": {key: {"const": choice}}, "required": [key]},
                    "then": self.table(table),
                }
                for choice, table in tables.items()
            ],
        }

    def table(self, table: type[Table]) -> Schema:
        if table.__name__ not in self._definitions:
            self._definitions[table.__name__] = self._definition(table)
        return {"$ref": "#/definitions/" + table.__name__}

    def kind(self, kind: object) -> Schema:
        """The schema of one value. A kind that has `alternatives` may be any of them."""
        if isinstance(kind, type) and issubclass(kind, Table):
            return self.table(kind)
        if isinstance(kind, VariantKind):
            return self.by_choice(kind.key, kind.tables)
        if isinstance(kind, IdOrTableKind):
            return {
                "if": {"type": "object"},
                "then": self.table(kind.table),
                "else": _plain(kinds.NAME),
            }
        if alternatives := getattr(kind, "alternatives", ()):
            schemas = [self.kind(each) for each in alternatives]
            return {"anyOf": schemas} if schemas[1:] else schemas[0]
        if isinstance(kind, NumbersKind):
            count = {"minItems": kind.count, "maxItems": kind.count}
            return {"type": "array", "items": self.kind(kind.item), **count}
        if isinstance(kind, kinds.ListKind):
            item, least = self.kind(kind.item), int(bool(kind.if_empty or kind.keeps_lone))
            listed = {"type": "array", "items": item, "minItems": least, "maxItems": kind.most}
            # Not anyOf, under which an editor could not say which item is wrong.
            return {"if": {"type": "array"}, "then": listed, "else": item}
        return _quantity(kind) if isinstance(kind, UnitKind) else _plain(kind)

    def _definition(self, table: type[Table]) -> Schema:
        fields = fields_of(table)
        properties = {each.key: self._field(each) for each in fields}
        if "format" in properties:  # the top of a file, where JSON can name its schema
            properties["$schema"] = {"type": "string"}
        required = [each.key for each in fields if each.required]
        definition: Schema = {
            "type": "object",
            "description": description_of(table),
            "properties": properties,
            "required": required,
            "additionalProperties": False,
        }
        if issubclass(table, ListedProver):  # it may leave all but its id to another
            return definition | {
                "required": ["id"],
                "if": {"not": {"required": ["like"]}},
                "then": {"required": required},
            }
        if not issubclass(table, self._may_name_by_id):
            return definition
        rest = [key for key in required if key != "id"]
        return definition | {
            "type": ["object", "string", "integer"],
            "required": [key for key in required if key == "id"],
            # Once it gives one of the others, it describes itself, and needs them all.
            "dependencies": {key: [each for each in rest if each != key] for key in rest},
        }

    def _field(self, field: DeclaredField) -> Schema:
        schema = self.kind(field.kind)
        if "$ref" in schema:  # draft 7 ignores whatever stands beside a reference
            schema = {"allOf": [schema]}
        described: Schema = {"title": field.label, "description": field.help, **schema}
        if isinstance(field.kind, UnitKind):
            described["description"] = f"{field.help} It must be {field.kind.rule}."
        return described if field.default is None else described | {"default": field.default}


def _quantity(kind: UnitKind) -> Schema:
    spellings = {word for unit in kind.dimension.units for word in (unit.name, unit.symbol)}
    units = "|".join(re.sub(r"([()*+.?^])", r"\\\1", word) for word in sorted(spellings))
    pattern = f"^{_NUMBER} ?({units})$"
    examples = [kind.example]
    if isinstance(kind, ExpansionKind):
        pattern += f"|^({'|'.join(EXPANSION_PRESETS)})$"
        examples += EXPANSION_PRESETS
    return {"type": "string", "pattern": pattern, "examples": examples}


def _plain(kind: object) -> Schema:
    match kind:
        case PatternKind() if not kind.any_case:
            return {"type": "string", "pattern": f"^({kind.pattern.pattern})$"}
        case kinds.TextKind():
            least = 0 if kind.may_be_empty else 1
            lengths = {"minLength": least, "maxLength": kinds.LONGEST_TEXT}
            return {"type": ["string", "integer"], **lengths}
        case kinds.ReasonKind():
            return {"anyOf": [{"type": "string", "minLength": 1}, {"const": False}]}
        case kinds.DateKind():
            # TOML has a type for dates, which JSON Schema has no name for.
            others = ["number", "boolean", "array", "object"]
            return {"not": {"type": others}, "examples": ["2026-03-04"]}
        case kinds.FlagKind():
            return {"type": "boolean"}
        case kinds.ChoiceKind():
            return {"enum": list(kind.choices)}
        case kinds.NumberKind():
            whole = isinstance(kind, kinds.WholeNumberKind)
            number = "integer" if whole else "number"
            limits = {"minimum": kind.low, "maximum": kind.high}
            # A number with a decimal comma must stand in quotes.
            return {"type": [number, "string"], "pattern": f"^{_NUMBER}$", **limits}
    raise TypeError(f"no JSON Schema is known for a {type(kind).__name__}")
