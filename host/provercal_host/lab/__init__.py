"""The register: a lab file, read into what the office needs and the packs that go down."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from provercal_core.table import root
from provercal_host.errors import refusals_in
from provercal_host.lab import listings
from provercal_host.lab.assurance import Assurance, read_assurance
from provercal_host.lab.listings import Equipment
from provercal_host.lab.packing import pack_from
from provercal_host.lab.probes import certificates, warnings_of
from provercal_host.lab.probes.certificate import Certificate
from provercal_host.typed import read_table
from provercal_wire.packs import Pack

EXAMPLE = Path(__file__).with_name("example.toml")


@dataclass
class Register:
    lab: dict[str, str]
    equipment: list[Equipment]
    assurance: Assurance
    packs: dict[str, Pack]  # by controller; "" for one that the file does not name
    probes: dict[str, Certificate]  # by id

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self.probes)

    def pack_for(self, controller: str) -> Pack:
        return self.packs.get(controller, self.packs[""])


def read_register(path: Path) -> Register:
    with refusals_in(path):
        return register_from(read_table(path))


def register_from(typed: dict[str, Any]) -> Register:
    packs = {"": pack_from(typed)}
    top = root(typed)
    packs |= {name: pack_from(typed, name) for name in listings.controllers(top)}
    lab = packs[""].template["lab"]
    return Register(lab, listings.equipment(top), read_assurance(top), packs, certificates(top))


def read_lab(path: Path) -> Pack:
    return read_register(path).pack_for("")
