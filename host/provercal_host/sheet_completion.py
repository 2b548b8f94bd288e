"""Fills in what a sheet leaves out, from the lab's register and its control charts.

This happens before the sheet is read, so it works on the sheet as the file has it. A value that
the sheet states is never replaced. A malformed one is left for the core to refuse by name.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from provercal_core import SheetError
from provercal_core.errors import quoted
from provercal_core.parsing.text import folded_choice
from provercal_core.schema.job import Instrument
from provercal_core.schema.kinds import as_list
from provercal_core.schema.quantities import VOLUME, Quantity
from provercal_core.schema.table import Table, read_alone
from provercal_core.schema.vessels import Prover, Standard, Vessel
from provercal_core.schema.weighing import CertifiedScale
from provercal_host.archive import Archive
from provercal_host.archive.summaries import match_key
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.lab_file.equipment import ListedEquipment, ListedScale, ListedSensor
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.methods import job_tables
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.register import Register, find_by_id
from provercal_host.register.comparing import differing_keys, is_another_certificate
from provercal_host.report.blocks import printed

JsonTable = dict[str, object]

_SCALE_CURVES = ("polynomial", "corrections", "calibration")
# These values hold for one certificate only. The rest of an entry says how the thing is built.
_CERTIFIED_KEYS = (
    *("volume", "mass", "expanded_uncertainty", "k", "drift", "uncertainty"),
    *("reference_temperature", "expansion", "density"),
    *("polynomial", "corrections", "certificate", "due"),
)
_SD_WITH_DOF = (("process_sd", "process_dof"), ("within_sd", "within_dof"))


@dataclass
class CompletedSheet:
    """A sheet that is ready to be read. `taken` has a line for each thing that was filled in."""

    sheet: JsonTable
    taken: list[str] = field(default_factory=list)


def complete(
    written: JsonTable, register: Register | None, archive: Archive | None
) -> CompletedSheet:
    """`written` is left unchanged. Raises SheetError if it names what the register lacks."""
    if register is None:
        return CompletedSheet(written)
    filler = _SheetFiller(with_decimal_points(written), register)
    filler.fill_customer()
    filler.fill_prover()
    filler.fill_standards()
    filler.fill_instruments()
    scale = filler.fill_scale_and_weights()
    filler.fill_lab_and_uncertainties(scale, archive)
    return CompletedSheet(filler.sheet if filler.taken else written, filler.taken)


class _SheetFiller:
    """Fills in one sheet, part by part, and notes what it took."""

    def __init__(self, sheet: JsonTable, register: Register) -> None:
        self.sheet = sheet
        self.taken: list[str] = []
        self._register = register
        self._lab = register.lab_file
        self._method = folded_choice(str(sheet.get("method")))
        self._job_table = job_tables().get(self._method, ListedJob)

    def fill_customer(self) -> None:
        job = self._table("job")
        if job.get("customer") and (listed := self._register.customer(job["customer"])):
            if match_key(str(job["customer"])) != match_key(listed.name):
                del job["customer"]  # it was only the id
            known = {"customer": listed.name, "customer_address": listed.address or None}
            if listed.is_given("decision_rule"):
                known["decision_rule"] = listed.decision_rule
            self._take(job, known, f"customer {listed.id}")

    def fill_prover(self) -> None:
        prover, job = self._table_from_id("prover"), self._table("job")
        is_incomplete = "expansion" not in prover
        customer = str(job.get("customer") or "")
        if listed := self._register.prover(prover.get("id"), customer):
            if reason := self._register.why_another_prover(listed, self._nominal(), customer):
                if is_incomplete:
                    raise SheetError("prover", f"takes nothing from the register, since {reason}")
                return
            self._take_prover(listed, Prover.KEYS)
            if listed.customer and not customer:
                self.sheet["job"] = job | {"customer": self._register.owner_of(listed)}
                self.taken.append(f"prover {listed.id}: its customer")
                self.fill_customer()
        elif is_incomplete and (standard := find_by_id(self._lab.standard, prover.get("id"))):
            self._take_prover(standard, Vessel.KEYS)  # the lab calibrates its own standard

    def fill_standards(self) -> None:
        named = [use["standard"] for use in self._uses_of_standards() if "standard" in use]
        standards = self._tables_from_ids("standard", self._lab.standard, named)
        with_volume = {match_key(str(each.get("id"))) for each in standards if "volume" in each}
        for name in map(str, named):
            if match_key(name) not in with_volume and not find_by_id(self._lab.standard, name):
                ids = ", ".join(each.id for each in self._lab.standard)[:300] or "none"
                cause = f"has no volume on the sheet, and {self._register.path} lists only: {ids}"
                raise SheetError(f"standard {quoted(name)}", cause)
        for standard in standards:
            if listed := find_by_id(self._lab.standard, standard.get("id")):
                known = self._register.as_written(listed)
                if "volume" in standard and not self._is_neck_read(listed):
                    known.pop("division", None)  # it was filled to its mark
                self._take_certified("standard", standard, listed, known)

    def fill_instruments(self) -> None:
        for instrument in self._tables_from_ids("instrument", (), ()):
            if listed := find_by_id(self._register.instruments, instrument.get("id")):
                written = self._register.as_written(listed)
                known = _only(written, Instrument.KEYS)
                if isinstance(listed, ListedSensor):
                    expanded = printed(str(written["expanded_uncertainty"]))
                    known["uncertainty"] = f"{expanded}, k = {written['k']}"
                self._take_certified("instrument", instrument, listed, known)

    def fill_scale_and_weights(self) -> ListedScale | None:
        """Return the listed scale that the sheet names, if any."""
        if not self._job_table.USES_WEIGHING_SCALE:
            return None
        scale = self._table_from_id("scale")
        if listed_scale := find_by_id(self._lab.scale, scale.get("id")):
            curves = _SCALE_CURVES if scale.keys() & _SCALE_CURVES else ()
            keys = [key for key in CertifiedScale.KEYS if key not in curves]
            known = _only(self._register.as_written(listed_scale), keys)
            self._take_certified("scale", scale, listed_scale, known)
        loads = [ld for c in _tables(scale.get("calibration")) for ld in _tables(c.get("loads"))]
        named: list[object] = [name for load in loads for name in as_list(load.get("weights"))]
        for weight in self._tables_from_ids("weight", self._lab.weight, named):
            listed = find_by_id(self._lab.weight, weight.get("id"))
            if listed and "substitution" not in weight:
                self._take_certified("weight", weight, listed, self._register.as_written(listed))
        return listed_scale

    def fill_lab_and_uncertainties(
        self, scale: ListedScale | None, archive: Archive | None
    ) -> None:
        lab, as_written = self._lab, self._register.as_written
        name = self._table("lab").get("name", lab.lab.name)
        if match_key(str(name)) == match_key(lab.lab.name):
            self._take_table("lab", as_written(lab.lab), "the lab")
        self._take_table("formulas", as_written(lab.formulas), "the lab's formulas")
        self._take_table("uncertainty", self._from_charts(archive), "the control chart")
        of_the_lab = as_written(lab.uncertainty)
        if "reading_per_division" in self._table("uncertainty"):
            of_the_lab.pop("meniscus", None)  # it would override what the sheet states
        self._take_table("uncertainty", of_the_lab, "the lab's uncertainties")
        if scale:
            written = as_written(scale)
            figures = {"mass": written["uncertainty"]}
            if "calibration" not in self._table("scale"):  # which gives its own figure
                figures["scale_span"] = written["span_uncertainty"]
            self._take_table("uncertainty", figures, f"scale {scale.id}")

    def _take_prover(self, listed: Vessel, keys: Collection[str]) -> None:
        prover = self._table("prover")
        known = {k: v for k, v in self._register.as_written(listed).items() if k in keys}
        is_read = any("reading" in run for run in _tables(self.sheet.get("run")))
        if "nominal" in prover and not is_read:  # it was worked with a slicker plate
            known.pop("division", None)
        self._take(prover, known, f"prover {listed.id}")

    def _uses_of_standards(self) -> Iterator[JsonTable]:
        """Each table of the sheet that may name a standard."""
        for run in _tables(self.sheet.get("run")):
            yield from _tables(run.get(self._job_table.RUN_KEY_NAMING_STANDARDS))
        yield from _tables(self.sheet.get("neck"))

    def _is_neck_read(self, standard: Standard) -> bool:
        read = (use.get("standard") for use in self._uses_of_standards() if "reading" in use)
        return any(match_key(str(name)) == match_key(standard.id) for name in read)

    def _from_charts(self, archive: Archive | None) -> Mapping[str, object]:
        job, nominal = self._table("job"), self._nominal()
        if archive is None or nominal is None:
            return {}
        place, simulated = match_key(str(job.get("place", ""))), job.get("simulated") is True
        figures = ControlCharts(archive, self._register.chart_settings).figures(nominal.value)
        return as_uncertainty_keys(figures.get(Process(self._method, place, simulated), {}))

    def _nominal(self) -> Quantity | None:
        with suppress(SheetError):
            return read_alone(VOLUME, self._table("prover").get("nominal"))
        return None

    def _table(self, key: str) -> JsonTable:
        table = self.sheet.get(key)
        return table if isinstance(table, dict) else {}

    def _table_from_id(self, key: str) -> JsonTable:
        """One of the sheet's tables. A bare id in its place first becomes a table."""
        if key in self.sheet:
            self.sheet[key] = _as_table(self.sheet[key])
        return self._table(key)

    def _tables_from_ids(
        self, key: str, listed: Sequence[ListedEquipment], named_elsewhere: Iterable[object]
    ) -> list[JsonTable]:
        """One of the sheet's lists, with a table for each bare id and each id named elsewhere."""
        entries = [_as_table(each) for each in as_list(self.sheet.get(key))]
        for name in named_elsewhere:
            on_sheet = {match_key(str(each.get("id"))) for each in _tables(entries)}
            if match_key(str(name)) not in on_sheet and (found := find_by_id(listed, name)):
                entries.append({"id": found.id})
        if entries:
            self.sheet[key] = entries
        return _tables(entries)

    def _take_certified(
        self, noun: str, entry: JsonTable, listed: ListedEquipment, known: JsonTable
    ) -> None:
        """Take what fits the entry's certificate. Values of its own must not borrow a number."""
        barred: tuple[str, ...] = ()
        if is_another_certificate(str(entry.get("certificate", "")), listed.certificate):
            barred = _CERTIFIED_KEYS
        elif differing_keys(_readable_values(entry, listed), listed):
            barred = ("certificate", "due")
        allowed = {key: value for key, value in known.items() if key not in barred}
        self._take(entry, allowed, f"{noun} {listed.id}")

    def _take_table(self, key: str, known: Mapping[str, object], source: str) -> None:
        """An sd and its dof come from one source, so a sheet that states either takes neither."""
        table = self.sheet.get(key, {})
        if isinstance(table, dict):
            stated = [name for pair in _SD_WITH_DOF if table.keys() & pair for name in pair]
            self._take(table, {k: v for k, v in known.items() if k not in stated}, source)
            self.sheet |= {key: table} if table else {}

    def _take(self, table: JsonTable, known: Mapping[str, object], source: str) -> None:
        new = {key: value for key, value in known.items() if key not in table and value is not None}
        if new:
            table |= new
            self.taken.append(f"{source}: {', '.join(_described(*item) for item in new.items())}")


def _as_table(entry: object) -> object:
    return {"id": entry} if isinstance(entry, str | int) else entry


def _tables(value: object) -> list[JsonTable]:
    return [each for each in as_list(value) if isinstance(each, dict)]


def _only(table: JsonTable, keys: Iterable[str]) -> JsonTable:
    return {key: table[key] for key in keys if key in table}


def _readable_values(entry: JsonTable, listed: Table) -> dict[str, object]:
    """Those of the entry's values that can be read, by the kinds of the listed table's keys."""
    values = {}
    for key in entry.keys() & listed.KINDS.keys():
        with suppress(SheetError):
            values[key] = read_alone(listed.KINDS[key], entry[key])
    return values


def _described(key: str, value: object) -> str:
    return key if isinstance(value, list | dict) else f"{key} {' '.join(str(value).split())}"
