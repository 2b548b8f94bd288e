"""The register: a lab file, read into what the office needs and the packs that go down."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from provercal_core import SheetError
from provercal_core.legacy.table import root
from provercal_host.errors import Refusal, refusal_of
from provercal_host.files import read_bytes
from provercal_host.parsing import parse_table
from provercal_host.register import listings
from provercal_host.register.chart_settings import Assurance, read_assurance
from provercal_host.register.listings import Equipment
from provercal_host.register.mistakes import MOST_MISTAKES, all_mistakes
from provercal_host.register.packing import pack_from
from provercal_host.register.probes import certificates, warnings_of
from provercal_host.register.probes.certificate import Certificate
from provercal_wire import json_bytes
from provercal_wire.packs import Pack

EXAMPLE = Path(__file__).with_name("example.toml")


@dataclass
class Register:
    lab: dict[str, str]
    equipment: list[Equipment]
    assurance: Assurance
    packs: dict[str, Pack]  # by controller; "" for one that the file does not name
    probes: dict[str, Certificate]  # by id
    provers_due: list[Equipment]

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self.probes)

    def pack_for(self, controller: str) -> Pack:
        return self.packs.get(controller, self.packs[""])


def read_register(path: Path) -> Register:
    """A refusal lists every mistake that can be found."""
    mistakes: list[str] = []
    typed = parse_table(read_bytes(path), path, mistakes)
    with suppress(SheetError):
        if not mistakes:
            return register_from(typed)
    mistakes += all_mistakes(typed, register_from) + _mistakes_in_options(path)
    raise refusal_of(path, mistakes, MOST_MISTAKES)


def _mistakes_in_options(path: Path) -> list[str]:
    from provercal_host.certificate.options import read_options  # which is slow to load

    try:
        read_options(path)
    except Refusal as refusal:
        cause = refusal.__cause__
        if isinstance(cause, SheetError) and cause.place.startswith("certificate"):
            return [str(cause)]
    return []


def register_from(typed: dict[str, Any]) -> Register:
    packs = {"": pack_from(typed)}
    top = root(typed)
    packs |= {name: pack_from(typed, name) for name in listings.controllers(top)}
    lab = json_bytes.take(packs[""].template, "lab", dict)
    equipment, assurance = listings.equipment(top), read_assurance(top)
    provers_due = [each for each in listings.equipment(top, ("prover",)) if each.due]
    return Register(lab, equipment, assurance, packs, certificates(top), provers_due)


def read_lab(path: Path) -> Pack:
    return read_register(path).pack_for("")
