"""The parts of the register as its menu names them, and the address of each entry."""

from collections.abc import Mapping
from dataclasses import dataclass

import flask

from provercal_core.parsing.text import folded
from provercal_core.schema.kinds import ListKind
from provercal_core.schema.table import Table
from provercal_host.lab_file.top_level import LabFile
from provercal_host.register.editing import LabVersion
from provercal_host.schema.fields import fields_of, tables_in

_DUE = ("certificate", "due")
# By the key in the lab file: the menu's group, what one entry is called, and the list's columns.
_KNOWN = {
    "job": ("Work", "job", ("method", "prover", "customer")),
    "prover": ("Work", "prover", ("nominal", "customer", "tolerance", "description")),
    "customer": ("Work", "customer", ("name", "contact", "phone", "email")),
    "standard": ("Equipment", "standard", ("volume", "expanded_uncertainty", *_DUE)),
    "probe": ("Equipment", "probe", ("channel", "place", "expanded_uncertainty", *_DUE)),
    "transducer": ("Equipment", "transducer", ("range", "expanded_uncertainty", *_DUE)),
    "scale": ("Equipment", "weighing scale", ("kind", "capacity", "division", *_DUE)),
    "weight": ("Equipment", "weight", ("mass", "expanded_uncertainty", *_DUE)),
    "instrument": ("Equipment", "instrument", ("use", "uncertainty", *_DUE)),
    "check_standard": ("Equipment", "check standard", ("reference_volume", "accepted_mean")),
    "lab": ("The lab", "", ()),
    "operator": ("The lab", "operator", ()),
}
_TITLES = {"lab": "Name and address", "uncertainty": "Uncertainties", "assurance": "Control charts"}


@dataclass(frozen=True)
class RegisterSection:
    """One list of the lab file, or one of its lone tables."""

    key: str
    title: str
    about: str
    group: str
    one: str  # what an entry is called
    columns: tuple[str, ...]

    @property
    def is_list(self) -> bool:
        return isinstance(LabFile.KINDS[self.key], ListKind)

    @property
    def kind(self) -> object:
        """Of one entry."""
        kind = LabFile.KINDS[self.key]
        return kind.item if isinstance(kind, ListKind) else kind

    @property
    def tables(self) -> list[type[Table]]:
        return tables_in(self.kind)

    @property
    def id_key(self) -> str:
        keys = self.tables[0].KEYS
        return "id" if "id" in keys else keys[0]

    def label(self, key: str) -> str:
        labels = (
            each.label for table in self.tables for each in fields_of(table) if each.key == key
        )
        return next(labels, key)

    def id_of(self, entry: Mapping[str, object]) -> str:
        return str(entry.get(self.id_key, "")).strip()

    def number_of(self, version: LabVersion, name: str) -> int | None:
        """The number of the first entry with this id, counted from 1."""
        ids = (folded(self.id_of(each)) for each in version.tables(self.key))
        wanted = folded(name)
        return next((number for number, each in enumerate(ids, 1) if each == wanted), None)

    def url(self, entry: Mapping[str, object] | None = None, number: int | None = None) -> str:
        """The page of an entry, or of the section. `number` tells two with one id apart."""
        if entry is not None and self.is_list:
            return flask.url_for("register.edit", kind=self.key, id=self.id_of(entry), n=number)
        return flask.url_for("register.index" if self.is_list else "register.edit", kind=self.key)


def _sections() -> dict[str, RegisterSection]:
    """A table that is declared later joins the menu's last group."""
    declared = {each.key: each for each in fields_of(LabFile) if tables_in(each.kind)}
    sections = {}
    for key in dict.fromkeys([*_KNOWN, *declared]):
        group, one, columns = _KNOWN.get(key, ("The lab", key.replace("_", " "), ()))
        title = _TITLES.get(key, declared[key].label)
        sections[key] = RegisterSection(key, title, declared[key].help, group, one, columns)
    return sections


SECTIONS = _sections()


def asked_section() -> RegisterSection:
    """The section that the address names. Jobs are the first."""
    return SECTIONS.get(flask.request.args.get("kind", "job")) or flask.abort(404)
