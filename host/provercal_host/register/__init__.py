"""The register: a lab file that has been read and checked, and all that follows from it.

`lab_file/` declares the file, and `reading.py` reads it into a `LabFile`. `Register` checks the
entries against each other. It then holds each controller's pack and the settings of the charts.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TypeVar

from provercal_core import SheetError
from provercal_core.results.checks import is_plausible
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import Table, plain_keys
from provercal_host.archive.summaries import match_key
from provercal_host.errors import refusal_of, refusals_in
from provercal_host.files import read_bytes
from provercal_host.lab_file.certificate import CertificateSettings
from provercal_host.lab_file.equipment import (
    ListedEquipment,
    ListedInstrument,
    ListedSensor,
)
from provercal_host.lab_file.people_and_provers import ListedCustomer, ListedProver
from provercal_host.lab_file.retired import RETIRED, in_use
from provercal_host.lab_file.top_level import FORMAT, LabFile
from provercal_host.parsing import parse_table
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.register.chart_settings import chart_settings_of
from provercal_host.register.job_provers import note_shared_compartments
from provercal_host.register.mistakes import MOST_MISTAKES, Mistakes
from provercal_host.register.packing import UNNAMED_CONTROLLER, packs_by_controller
from provercal_host.register.plausibility import implausible_values
from provercal_host.register.probes import calibration_of, warnings_of
from provercal_host.register.probes.calibration import CertifiedCurve
from provercal_host.register.reading import LabFileReader
from provercal_host.register.references import References
from provercal_wire.packs import Pack

EXAMPLE = Path(__file__).with_name("example.toml")
EMPTY = Path(__file__).with_name("empty.toml")

# A lab that keeps no register may still have a file with these, for the look of its certificates.
_CERTIFICATE_KEYS = {"format", "certificate"}

Entry = TypeVar("Entry", bound=ListedEquipment | ListedProver | ListedCustomer)


class Register:
    """A lab file without mistakes. `lab_file` has its tables."""

    def __init__(
        self,
        written: Mapping[str, object],
        path: Path,
        bad_dates: Sequence[str] = (),
        may_have_mistakes: bool = False,
    ) -> None:
        """Read a parsed file. Raises one Refusal that lists its mistakes, `bad_dates` first.

        Only code that mends the file may pass `may_have_mistakes`. It then asks `mistakes`.
        """
        self.path = path
        reader = self._reader = LabFileReader(written)
        with refusals_in(path):
            top = plain_keys(written, "")
            self.lab_file = reader.read(top)
        self.is_for_certificates_only = top.keys() <= _CERTIFICATE_KEYS
        self.references = References(self.lab_file, reader.mistakes)
        self._check_ids()
        self.probe_calibrations: dict[str, CertifiedCurve] = {}  # by the probe's id
        for probe in self.lab_file.probe:
            with reader.mistakes.collecting():
                self.probe_calibrations[probe.id] = calibration_of(probe)
        self.chart_settings = chart_settings_of(self.references, reader.mistakes)
        self._packs = packs_by_controller(self.references, self.probe_calibrations, reader.mistakes)
        if (bad_dates or reader.mistakes) and not may_have_mistakes:
            self._refuse_if_any([*bad_dates, *map(str, reader.mistakes.in_order(LabFile.KEYS))])

    def mistakes(self) -> list[SheetError]:
        """Every mistake but an ambiguous date, with those of `[certificate]` last."""
        return self._reader.mistakes.in_order(LabFile.KEYS) + self._certificate_mistakes()

    @property
    def warnings(self) -> list[str]:
        retired = {probe.id for probe in self.lab_file.probe if probe.retired}
        curves = {k: v for k, v in self.probe_calibrations.items() if k not in retired}
        return warnings_of(curves) + implausible_values(self.lab_file, date.today())

    @property
    def instruments(self) -> list[ListedInstrument | ListedSensor]:
        """The entries that a sheet's `[[instrument]]` may name."""
        return [*self.lab_file.instrument, *self.lab_file.probe, *self.lab_file.transducer]

    def pack_for(self, controller: str = UNNAMED_CONTROLLER) -> Pack:
        return self._packs.get(controller, self._packs[UNNAMED_CONTROLLER])

    def certificate_settings(self) -> CertificateSettings:
        """The `[certificate]` table. Only this refuses a mistake in it, so a sync can go on."""
        self._refuse_if_any([])
        return self.lab_file.certificate

    def as_written(self, table: Table) -> dict[str, object]:
        """An entry or a top-level table in the file's own words, but with decimal points."""
        written = plain_keys(self._reader.written.get(table.path, {}), table.path)
        written.pop(RETIRED, None)  # a sheet has no such key
        with refusals_in(self.path):
            return with_decimal_points(written, self._reader.marks, table.path)

    def customer(self, id_or_name: object) -> ListedCustomer | None:
        return self.references.find_customer(str(id_or_name))

    def owner_of(self, prover: ListedProver) -> str:
        """The name of a prover's customer, or "" if it has none."""
        listed = self.customer(prover.customer) if prover.customer else None
        return listed.name if listed else prover.customer

    def prover(self, name: object, customer: str) -> ListedProver | None:
        """The listed prover that a sheet most likely means. Ask `why_another_prover` next."""
        own = self.references.find_prover(str(name), customer)
        return own or next(iter(self.references.provers_with_id(str(name))), None)

    def why_another_prover(
        self, listed: ListedProver, nominal: Quantity | None, customer: str
    ) -> str:
        """Why a sheet's prover is not the listed one with the same id, or "" if it is.

        Serial numbers repeat from one maker or owner to the next.
        """
        owner = self.owner_of(listed)
        if owner and customer and not self.references.owned_by(customer, [listed]):
            return f'the listed {listed.id} belongs to "{owner}", not to "{customer}"'
        if owner and not customer and self.references.provers_with_id(listed.id)[1:]:
            return f"several customers have a {listed.id}, and no customer is named"
        if nominal and not is_plausible(nominal.value, listed.nominal.value):
            return f"the listed {listed.id} is of {self.as_written(listed)['nominal']}"
        return ""

    def _check_ids(self) -> None:
        """Note each id or compartment that is listed twice, and each owner that is not listed."""
        lab, mistakes = self.lab_file, self._reader.mistakes
        for list_key in ("standard", "probe", "scale", "weight", "customer", "job"):
            mistakes.note_repeats(getattr(lab, list_key), "id", list_key)
        mistakes.note_repeats(lab.operator, "name")
        mistakes.note_repeats(lab.check_standard, "prover")
        by_owner: dict[str, list[ListedProver]] = defaultdict(list)
        for prover in lab.prover:
            by_owner[self.references.customer_key(prover.customer)].append(prover)
            with mistakes.collecting():
                self.references.customer(prover.customer, prover)
        for provers in by_owner.values():
            mistakes.note_repeats(provers, "id", "prover")
            note_shared_compartments(((each, each.path) for each in in_use(provers)), mistakes)

    def _refuse_if_any(self, mistakes: list[str]) -> None:
        """Refuse these mistakes together with those of `[certificate]`, if there are any."""
        if every := [*mistakes, *map(str, self._certificate_mistakes())]:
            raise refusal_of(self.path, every[:MOST_MISTAKES], MOST_MISTAKES)

    def _certificate_mistakes(self) -> list[SheetError]:
        settings, found = self.lab_file.certificate, Mistakes()  # a file may come or go
        for find_files in (settings.logo_file, settings.font_files):
            with refusals_in(self.path), found.collecting():
                find_files(self.path.parent)
        return self._reader.certificate_mistakes.in_order(LabFile.KEYS) + found.in_order(())


def read_register(path: Path, may_be_for_certificates_only: bool = False) -> Register:
    """Read and check a lab file. One that may be for certificates only needs no `format`."""
    bad_dates: list[str] = []
    written = parse_table(read_bytes(path), path, bad_dates)
    with refusals_in(path):
        top = plain_keys(written, "")
    if may_be_for_certificates_only and top.keys() <= _CERTIFICATE_KEYS:
        top["format"] = FORMAT
    return Register(top, path, bad_dates)


def read_pack(path: Path) -> Pack:
    """The pack of a lab file, for a controller that the file does not name."""
    return read_register(path).pack_for()


def find_by_id(entries: Iterable[Entry], name: object) -> Entry | None:
    """The entry that a sheet or a command line names, however loosely its id is typed."""
    wanted = match_key(str(name))
    return next((each for each in entries if match_key(each.id) == wanted), None)
