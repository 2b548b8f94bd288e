"""Puts a signed record into the report's words. Every figure is the signed one."""

from collections.abc import Sequence
from dataclasses import dataclass

from provercal_core import units
from provercal_core.results.evaluation import main_volume
from provercal_core.results.types import Decision, Result, VolumeResult
from provercal_core.rounding import Rounding, amount, shortest
from provercal_core.schema.job import EntryCorrection, JobDetails
from provercal_core.schema.vessels import Prover
from provercal_firmware import record_contents
from provercal_firmware.preliminary_report.text import date_and_minute, printable, with_symbol
from provercal_firmware.procedures import JOB_CLASSES
from provercal_firmware.procedures.job import ReportDetails
from provercal_firmware.procedures.parts import undecided
from provercal_wire.records import Record

_NOT_RECORDED = "Not recorded"
_VERDICTS = {"pass": "In tolerance", "fail": "Out of tolerance", "undecided": "Undecided"}
_CHECK_NAMES = {"f_test": "F-test"}

# These lengths, in letters, keep one long text from taking the room of all the others.
_LONGEST_NAME, _LONGEST_FACT, _LONGEST_ITEM = 100, 240, 500
_MOST_ITEMS = 50  # more lines than a page has room for; it bounds the typesetter's time
_MOST_PRESSURES = 30


@dataclass
class Listing:
    """A list that may outgrow the page. The template shows what fits, and counts the rest."""

    title: str
    items: list[str]
    total: int


@dataclass
class VolumeRow:
    """One row of the table of volumes, with its conformity."""

    label: str
    volume: str
    error: str
    error_on_scale: str  # "" where there is no neck scale, or it is in the prover's unit
    uncertainty: str
    coverage_factor: str
    is_main: bool  # the volume that the prover is left with
    verdict: str
    reason: str


@dataclass
class PressureTable:
    """The corrections by pressure. `total` also counts those that were left out."""

    head: list[str]
    columns: list[list[str]]  # one for each pressure
    total: int


@dataclass
class Page:
    """All the text of the report. `report.typ` lays it out."""

    record: str
    core_version: str
    paper: str
    simulated: bool
    lab: str
    lab_address: str
    job_facts: list[tuple[str, str]]
    prover_facts: list[tuple[str, str]]
    wide_facts: list[tuple[str, str]]
    statement: str
    volumes: list[VolumeRow]
    coverage: str
    tolerance: str  # "" if none was given
    failed_checks: list[tuple[str, str]]
    pressures: PressureTable | None
    listings: list[Listing]


def page_of(record: Record) -> Page:
    sheet, result = record_contents.sheet_of(record), record_contents.result_of(record)
    job, prover, method = sheet.job, sheet.prover, JOB_CLASSES[sheet.method]
    details = method.report_details(sheet, result)
    result = _with_advice(record, result)
    return Page(
        record=record.name,
        core_version=record.core_version,
        paper="us-letter" if units.is_customary(prover.unit) else "a4",
        simulated=job.simulated,
        lab=printable(sheet.lab.name, _LONGEST_NAME),
        lab_address=printable(sheet.lab.address, _LONGEST_NAME),
        job_facts=_facts(
            _LONGEST_NAME,
            ("Customer", job.customer),
            ("Job", job.id or record.job),
            ("Date", date_and_minute(job.date)),
            ("Operator", job.operator),
        ),
        prover_facts=_prover_facts(prover, details),
        wide_facts=[
            *_facts(
                _LONGEST_FACT,
                ("Method", method.REPORT_NAME),
                ("Condition as received", prover.condition),
            ),
            ("Seals", _seals(job.seals)),
        ],
        statement=_statement(prover, result, details),
        volumes=_volumes(prover, result),
        coverage=sheet.uncertainty.coverage.text,
        tolerance=_tolerance(prover),
        failed_checks=_failed_checks(result),
        pressures=_pressure_table(prover, result, details) if details.pressure_rows else None,
        listings=_listings(job, result),
    )


def _with_advice(record: Record, result: Result) -> Result:
    """Add the advice on each undecided verdict, which a record does not store."""
    found = result.get("as_found")
    if "undecided" not in (result.get("conformity"), found and found.get("conformity")):
        return result
    advised, result = undecided.with_advice(record.sheet), result.copy()
    may_adjust = undecided.record_allows_adjusting(record)
    result["conformity_advice"] = [
        each
        for each in advised.get("conformity_advice", [])
        if may_adjust or each["code"] != "adjust_scale"
    ]
    if found and "as_found" in advised:
        result["as_found"] = found.copy()
        result["as_found"]["conformity_advice"] = advised["as_found"].get("conformity_advice", [])
    return result


def _reason(prover: Prover, decision: Decision) -> str:
    """Return why the verdict is what it is. If it is undecided, add what would settle it."""
    sentences = [decision.get("conformity_message", "")]
    if decision.get("conformity") == "undecided":
        hint = undecided.hint(decision.get("conformity_advice", []), prover, may_adjust=True)
        sentences += [hint.largest_term, *hint.remedies]
    return printable(" ".join(sentences), _LONGEST_ITEM)


def _facts(longest: int, *pairs: tuple[str, str]) -> list[tuple[str, str]]:
    return [(label, printable(text, longest) or _NOT_RECORDED) for label, text in pairs]


def _prover_facts(prover: Prover, details: ReportDetails) -> list[tuple[str, str]]:
    pressure = details.reference_pressure
    return _facts(
        _LONGEST_NAME,
        ("Prover", prover.id),
        ("Nominal volume", with_symbol(prover.nominal.text)),
        ("Reference temperature", with_symbol(prover.reference_temperature.text)),
        ("Reference pressure", with_symbol(pressure.text) if pressure else "Atmospheric"),
    )


def _seals(seals: Sequence[str]) -> str:
    shown = [printable(seal, _LONGEST_NAME) for seal in seals]
    while len(", ".join(shown)) > _LONGEST_FACT:
        shown.pop()
    more = len(seals) - len(shown)
    text = ", ".join(shown) + (f", and {more} more in the record" if more else "")
    return text or "None recorded"


def _statement(prover: Prover, result: Result, details: ReportDetails) -> str:
    """Return the heading that says which volume is stated, and under what conditions."""
    conditions = with_symbol(prover.reference_temperature.text)
    if details.reference_pressure:
        conditions += " and " + with_symbol(details.reference_pressure.text)
    usual_marks = "at the zero of the neck scale" if prover.division else "at the slicker plate"
    verb = "deliver" if "delivered" in result else "contain"
    return f"Volume to {verb} at {conditions}, {details.marks or usual_marks}"


def _volumes(prover: Prover, result: Result) -> list[VolumeRow]:
    rows = []
    if found := result.get("as_found"):
        rows.append(_volume_row(prover, "As found", found, found))
    adjusted = found or "adjustment_validated" in result["checks"]
    label = "As left" if adjusted else "As found and left"
    rows.append(_volume_row(prover, label, main_volume(result), result, is_main=True))
    if "delivered" in result and (contained := result.get("contained")):
        rows.append(_volume_row(prover, "To contain (dry)", contained, contained))
    return rows


def _volume_row(
    prover: Prover, label: str, volume: VolumeResult, decision: Decision, is_main: bool = False
) -> VolumeRow:
    error, expanded = volume["error_L"], volume["expanded_uncertainty_L"]
    shown, on_scale = Rounding(prover.unit, expanded), Rounding(_neck_unit(prover), expanded)
    return VolumeRow(
        label=label,
        volume=shown.text(volume["volume_L"]),
        error=shown.text(error, signed=True),
        error_on_scale="" if on_scale.unit is shown.unit else on_scale.text(error, signed=True),
        uncertainty=shown.text(expanded),
        coverage_factor=f"{volume['coverage_factor']:.2f}",
        is_main=is_main,
        verdict=_VERDICTS[decision["conformity"]] if "conformity" in decision else "",
        reason=_reason(prover, decision),
    )


def _neck_unit(prover: Prover) -> units.Unit:
    return prover.reading_unit if prover.division else prover.unit


def _tolerance(prover: Prover) -> str:
    """Return the tolerance as it was given, and also in the prover's unit if that differs."""
    if not prover.tolerance:
        return ""
    given = "±" + with_symbol(prover.tolerance.text)
    if prover.tolerance.unit is prover.unit:
        return given
    return f"{given} (±{amount(prover.litres(prover.tolerance), prover.unit, 3)})"


def _failed_checks(result: Result) -> list[tuple[str, str]]:
    return [
        (
            _CHECK_NAMES.get(name, name.replace("_", " ").capitalize()),
            printable(check["message"], _LONGEST_ITEM),
        )
        for name, check in result["checks"].items()
        if not check["passed"]
    ]


def _pressure_table(prover: Prover, result: Result, details: ReportDetails) -> PressureTable:
    rows, unit, neck = details.pressure_rows, details.pressure_unit, _neck_unit(prover)
    shown = Rounding(neck, main_volume(result)["expanded_uncertainty_L"])
    return PressureTable(
        [
            f"Gauge pressure ({unit.symbol})",
            f"Correction ({neck.symbol})",
            f"Error ({neck.symbol})",
        ],
        [
            [
                shortest(unit.from_base(row["pressure_kPa"]), 6),
                shown.number(row["correction_L"], signed=True),
                shown.number(row["error_L"], signed=True),
            ]
            for row in rows[:_MOST_PRESSURES]
        ],
        len(rows),
    )


def _listings(job: JobDetails, result: Result) -> list[Listing]:
    """The deviations get their heading even if there are none, since that is worth stating."""
    deviations = _listing("Deviations", result["deviations"])
    others = (
        _listing("Corrected entries", [_correction(each) for each in job.corrections]),
        _listing("Notes", job.notes),
    )
    return [deviations, *(each for each in others if each.total)]


def _listing(title: str, texts: Sequence[str]) -> Listing:
    items = [printable(text, _LONGEST_ITEM) for text in texts[:_MOST_ITEMS]]
    return Listing(title, items, len(texts))


def _correction(correction: EntryCorrection) -> str:
    old, new = (with_symbol(text) or "nothing" for text in (correction.old, correction.new))
    time = date_and_minute(correction.time)
    return f"{correction.entry}: changed from {old} to {new}" + (f" ({time})" if time else "")
