"""Completes a typed sheet from the lab's register and charts. What the sheet states stands."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from provercal_core import SheetError
from provercal_core.errors import quoted
from provercal_core.legacy import fields, scales
from provercal_core.legacy.table import root
from provercal_host.archive import Archive
from provercal_host.archive.summaries import match_key
from provercal_host.control_charts.charts import ControlCharts, Process, as_uncertainty_keys
from provercal_host.parsing.decimal_marks import with_decimal_points
from provercal_host.parsing.sheets import SheetFile, parse_sheet
from provercal_host.register import listings
from provercal_host.register.lookup import INSTRUMENTS, Entries, LabAtHand, as_list
from provercal_host.report.blocks import printed
from provercal_host.review.equipment import differences, is_another_certificate

_GRAVIMETRIC = ("weighing", "weighed-fills", "weigh-tank")
_CURVES = ("polynomial", "corrections", "calibration")
# What holds for one certificate only. The rest of an entry is how the thing is built.
_CERTIFIED = (
    *("volume", "mass", "expanded_uncertainty", "k", "drift", "uncertainty"),
    *("reference_temperature", "expansion", "density"),
    *("polynomial", "corrections", "certificate", "due"),
)
_OF_ANY_VESSEL = ("reference_temperature", "expansion", "division", "emptying", "drain_time")
_PAIRS = (("process_sd", "process_dof"), ("within_sd", "within_dof"))


@dataclass
class Completed:
    sheet: Entries
    taken: list[str] = field(default_factory=list)  # a line for each thing that was filled in


def complete(typed: Entries, lab: LabAtHand | None, archive: Archive | None) -> Completed:
    """Whatever is malformed is left as it is, for the core to refuse by name."""
    if lab is None:
        return Completed(typed)
    completion = _Completion(with_decimal_points(typed), lab)
    completion.fill_customer()
    completion.fill_prover()
    completion.fill_equipment()
    completion.fill_lab_and_uncertainties(archive)
    return Completed(completion.sheet if completion.taken else typed, completion.taken)


def read_completed(
    data: bytes, path: Path, lab: LabAtHand | None, archive: Archive | None
) -> tuple[SheetFile, Completed]:
    """A file's sheet as it was typed, and as completed."""
    file = parse_sheet(data, path)
    with file.refusals():
        return file, complete(file.written, lab, archive)


class _Completion:
    def __init__(self, sheet: Entries, lab: LabAtHand) -> None:
        self.sheet = sheet
        self.taken: list[str] = []
        self._lab = lab
        self._method = match_key(str(sheet.get("method"))).replace(" ", "-").replace("_", "-")
        self._scale: Entries = {}  # the register's

    def fill_customer(self) -> None:
        job = self._table("job")
        if job.get("customer") and (listed := self._lab.customer(job["customer"])):
            if match_key(str(job["customer"])) != match_key(str(listed["name"])):
                del job["customer"]  # it was only the id
            known = {"customer": listed["name"], "customer_address": listed.get("address")}
            self._take(job, known, f"customer {listed['id']}")

    def fill_prover(self) -> None:
        if isinstance(self.sheet.get("prover"), str | int):
            self.sheet["prover"] = {"id": self.sheet["prover"]}
        prover, job = self._table("prover"), self._table("job")
        listed = self._lab.find(prover.get("id"), "prover")
        if listed is None and "expansion" not in prover:  # it may be one of the lab's standards
            standard = self._lab.find(prover.get("id"), "standard")
            listed = standard and _only(standard, ["id", "material", *_OF_ANY_VESSEL])
        if listed is None:
            return
        if difference := self._lab.why_another_prover(prover, listed, job):
            if "expansion" not in prover:
                raise SheetError("prover", f"takes nothing from the register, since {difference}")
            return
        known = {k: v for k, v in listed.items() if k not in listings.SHEETLESS_PROVER_KEYS}
        is_read = any("reading" in run for run in _tables(self.sheet.get("run")))
        if "nominal" in prover and not is_read:  # it was worked with a slicker plate
            known.pop("division", None)
        self._take(prover, known, f"prover {listed['id']}")
        if "customer" in listed and not job.get("customer"):
            self.sheet["job"] = job | {"customer": self._lab.owner(listed)}
            self.taken.append(f"prover {listed['id']}: its customer")
            self.fill_customer()

    def fill_equipment(self) -> None:
        named = [use["standard"] for use in self._uses_of_standards() if "standard" in use]
        self._list_by_id("standard", named)
        self._require_known(named)
        for standard in _tables(self.sheet.get("standard")):
            if listed := self._lab.find(standard.get("id"), "standard"):
                self._fill_certified("standard", standard, self._as_used(standard, listed))
        self._list_by_id("instrument", ())
        for instrument in _tables(self.sheet.get("instrument")):
            if listed := self._lab.find(instrument.get("id"), *INSTRUMENTS):
                known = _only(listed, ("id", "use", "uncertainty", "certificate", "due"))
                if "expanded_uncertainty" in listed:  # a probe or a transducer
                    expanded = printed(str(listed["expanded_uncertainty"]))
                    known["uncertainty"] = f"{expanded}, k = {listed['k']}"
                self._fill_certified("instrument", instrument, known)
        if self._method in _GRAVIMETRIC:
            self._fill_scale_and_weights()

    def fill_lab_and_uncertainties(self, archive: Archive | None) -> None:
        own, tables = self._table("lab"), self._lab.tables
        names = {match_key(str(each.get("name", ""))) for each in (own, tables.get("lab", {}))}
        if "name" not in own or len(names) == 1:
            self._take_table("lab", tables.get("lab", {}), "the lab")
        self._take_table("formulas", tables.get("formulas", {}), "the lab's formulas")
        self._take_table("uncertainty", self._charted(archive), "the control chart")
        self._take_table("uncertainty", tables.get("uncertainty", {}), "the lab's uncertainties")
        figures = {"mass": "uncertainty", "scale_span": "span_uncertainty"}
        of_scale = {key: self._scale.get(listed) for key, listed in figures.items()}
        self._take_table("uncertainty", of_scale, f"scale {self._scale.get('id')}")

    def _require_known(self, standards: list[object]) -> None:
        typed = [each for each in _tables(self.sheet.get("standard")) if "volume" in each]
        for name in standards:
            is_typed = any(match_key(str(each.get("id"))) == match_key(str(name)) for each in typed)
            if not (is_typed or self._lab.find(name, "standard")):
                ids = ", ".join(str(e["id"]) for e in as_list(self._lab.tables.get("standard")))
                cause = f"has no volume on the sheet, and {self._lab.path} lists only: "
                raise SheetError(f"standard {quoted(str(name))}", cause + (ids[:300] or "none"))

    def _uses_of_standards(self) -> Iterator[Entries]:
        for run in _tables(self.sheet.get("run")):
            yield from _tables(run.get("drops")) + _tables(run.get("received"))
        yield from _tables(self.sheet.get("neck"))

    def _as_used(self, standard: Entries, listed: Entries) -> Entries:
        """A standard that is typed in full, and never read, was filled to its mark."""
        name = match_key(str(listed["id"]))
        uses = (use for use in self._uses_of_standards() if "reading" in use)
        if "volume" not in standard or any(match_key(str(u.get("standard"))) == name for u in uses):
            return listed
        return {key: value for key, value in listed.items() if key != "division"}

    def _fill_scale_and_weights(self) -> None:
        if isinstance(self.sheet.get("scale"), str | int):
            self.sheet["scale"] = {"id": self.sheet["scale"]}
        scale = self._table("scale")
        if listed := self._lab.find(scale.get("id"), "scale"):
            keys = [
                k for k in scales.KEYS.split() if k not in _CURVES or not scale.keys() & _CURVES
            ]
            self._fill_certified("scale", scale, _only(listed, keys))
            self._scale = _only(listed, ["id", "uncertainty"]) if "calibration" in scale else listed
        loads = [
            load for c in _tables(scale.get("calibration")) for load in _tables(c.get("loads"))
        ]
        self._list_by_id("weight", (name for e in loads for name in as_list(e.get("weights"))))
        for weight in _tables(self.sheet.get("weight")):
            if "substitution" not in weight and (
                listed := self._lab.find(weight.get("id"), "weight")
            ):
                self._fill_certified("weight", weight, listed)

    def _list_by_id(self, listing: str, named_elsewhere: Iterable[object]) -> None:
        """A bare id becomes a table, and so does one that only a run names."""
        given = as_list(self.sheet.get(listing))
        entries = [{"id": each} if isinstance(each, str | int) else each for each in given]
        for name in named_elsewhere:
            held = {match_key(str(each.get("id"))) for each in _tables(entries)}
            if match_key(str(name)) not in held and (listed := self._lab.find(name, listing)):
                entries.append({"id": listed["id"]})
        if entries:
            self.sheet[listing] = entries

    def _fill_certified(self, kind: str, entry: Entries, listed: Entries) -> None:
        """Values that are not the register's must not borrow its certificate."""
        barred: tuple[str, ...] = ()
        if is_another_certificate(entry, listed):
            barred = _CERTIFIED
        elif differences(kind, entry, listed):
            barred = ("certificate", "due")
        known = {key: value for key, value in listed.items() if key not in barred}
        self._take(entry, known, f"{kind} {listed['id']}")

    def _charted(self, archive: Archive | None) -> Entries:
        if archive is None:
            return {}
        job = self._table("job")
        try:
            nominal = root(self._table("prover")).quantity("nominal", fields.VOLUME)
        except SheetError:
            return {}
        process = Process(
            self._method, match_key(str(job.get("place", ""))), job.get("simulated") is True
        )
        figures = ControlCharts(archive, self._lab.register.assurance).figures(nominal)
        return as_uncertainty_keys(figures.get(process, {}))

    def _table(self, key: str) -> Entries:
        table = self.sheet.get(key)
        return table if isinstance(table, dict) else {}

    def _take_table(self, key: str, known: Entries, source: str) -> None:
        table = self.sheet.get(key, {})
        if isinstance(table, dict):
            stated = [name for pair in _PAIRS if table.keys() & pair for name in pair]
            self._take(table, {k: v for k, v in known.items() if k not in stated}, source)
            self.sheet |= {key: table} if table else {}

    def _take(self, table: Entries, known: Entries, source: str) -> None:
        new = {key: value for key, value in known.items() if key not in table and value is not None}
        if new:
            table |= copy.deepcopy(new)
            self.taken.append(f"{source}: {', '.join(map(_with_value, new.items()))}")


def _tables(value: Any) -> list[Entries]:
    return [each for each in as_list(value) if isinstance(each, dict)]


def _only(entry: Entries, keys: Iterable[str]) -> Entries:
    return {key: entry[key] for key in keys if key in entry}


def _with_value(item: tuple[str, Any]) -> str:
    key, value = item
    return key if isinstance(value, list | dict) else f"{key} {' '.join(str(value).split())}"
