"""What the report says, as plain text. It shows the signed result and computes nothing anew."""

from dataclasses import dataclass
from typing import Any

from provercal_core import units
from provercal_core.rounding import Rounding, amount, shortest
from provercal_firmware.preliminary_report.text import date_and_minute, printable, with_symbol
from provercal_wire.records import Record

_NOT_RECORDED = "Not recorded"
_METHODS = {
    "transfer": "Volume transfer (NIST SOP 19)",
    "lpg": "LPG prover: volume transfer and pressure test (NIST SOP 21)",
    "reverse-transfer": "Reverse transfer into a standard",
    "weighing": "Weighing of the prover",
    "weighed-fills": "Filling with weighed water",
    "weigh-tank": "Delivery into a weigh tank",
}
_VERDICTS = {"pass": "In tolerance", "fail": "Out of tolerance", "undecided": "Undecided"}
_CHECK_NAMES = {"f_test": "F-test"}

# In letters. They keep one long text from taking the room of all the others.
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
    head: list[str]
    columns: list[list[str]]  # one for each pressure
    total: int


@dataclass
class Page:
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


class _Prover:
    """The prover's size and units, from a record's sheet, whose quantities are canonical."""

    def __init__(self, table: dict[str, Any]) -> None:
        number, self.unit = _read(table["nominal"], units.VOLUME)
        self.nominal_l = self.unit.to_base(number)
        self._volume_or_share = units.Dimension(
            "volume",
            *units.VOLUME.units,
            *(units.Unit(share.name, share.to_base(self.nominal_l)) for share in units.RATIO.units),
        )
        self.neck_unit = self.read(table["division"])[1] if "division" in table else self.unit

    def read(self, quantity: str) -> tuple[float, units.Unit]:
        """A volume, which may be given as a share of the nominal volume."""
        return _read(quantity, self._volume_or_share)


def page_of(record: Record) -> Page:
    sheet: dict[str, Any] = record.sheet
    result: dict[str, Any] = record.result
    job, lab, prover = sheet.get("job", {}), sheet.get("lab", {}), _Prover(sheet["prover"])
    return Page(
        record=record.name,
        core_version=record.core_version,
        paper="us-letter" if units.is_customary(prover.unit) else "a4",
        simulated=bool(job.get("simulated")),
        lab=printable(lab.get("name", ""), _LONGEST_NAME),
        lab_address=printable(lab.get("address", ""), _LONGEST_NAME),
        job_facts=_facts(
            _LONGEST_NAME,
            ("Customer", job.get("customer", "")),
            ("Job", job.get("id", record.job)),
            ("Date", date_and_minute(job.get("date", ""))),
            ("Operator", job.get("operator", "")),
        ),
        prover_facts=_prover_facts(sheet),
        wide_facts=[
            *_facts(
                _LONGEST_FACT,
                ("Method", _METHODS.get(sheet["method"], sheet["method"])),
                ("Condition as received", sheet["prover"].get("condition", "")),
            ),
            ("Seals", _seals(job.get("seals", []))),
        ],
        statement=_statement(sheet, result),
        volumes=_volumes(result, prover),
        coverage=sheet["uncertainty"]["coverage"],
        tolerance=_tolerance(sheet["prover"].get("tolerance", ""), prover),
        failed_checks=_failed_checks(result),
        pressures=_pressure_table(sheet, result, prover) if "lpg" in result else None,
        listings=_listings(job, result),
    )


def _read(quantity: str, kind: units.Dimension) -> tuple[float, units.Unit]:
    number, _, name = quantity.partition(" ")
    return float(number), kind.named(name)


def _main_key(result: dict[str, Any]) -> str:
    return "delivered" if "delivered" in result else "contained"


def _facts(longest: int, *pairs: tuple[str, str]) -> list[tuple[str, str]]:
    return [(label, printable(text, longest) or _NOT_RECORDED) for label, text in pairs]


def _prover_facts(sheet: dict[str, Any]) -> list[tuple[str, str]]:
    prover = sheet["prover"]
    pressure = sheet["lpg"]["reference_pressure"] if "lpg" in sheet else "Atmospheric"
    return _facts(
        _LONGEST_NAME,
        ("Prover", prover["id"]),
        ("Nominal volume", with_symbol(prover["nominal"])),
        ("Reference temperature", with_symbol(prover["reference_temperature"])),
        ("Reference pressure", with_symbol(pressure)),
    )


def _seals(seals: list[str]) -> str:
    shown = [printable(seal, _LONGEST_NAME) for seal in seals]
    while len(", ".join(shown)) > _LONGEST_FACT:
        shown.pop()
    more = len(seals) - len(shown)
    text = ", ".join(shown) + (f", and {more} more in the record" if more else "")
    return text or "None recorded"


def _statement(sheet: dict[str, Any], result: dict[str, Any]) -> str:
    prover = sheet["prover"]
    conditions = with_symbol(prover["reference_temperature"])
    mark = "at the zero of the neck scale" if "division" in prover else "at the slicker plate"
    if "lpg" in sheet:
        conditions += " and " + with_symbol(sheet["lpg"]["reference_pressure"])
        mark = "between the zeros of the scales"
    verb = "deliver" if "delivered" in result else "contain"
    return f"Volume to {verb} at {conditions}, {mark}"


def _volumes(result: dict[str, Any], prover: _Prover) -> list[VolumeRow]:
    main = _main_key(result)
    adjusted = "as_found" in result or "adjustment_validated" in result["checks"]
    labels = {"as_found": "As found", main: "As left" if adjusted else "As found and left"}
    labels.setdefault("contained", "To contain (dry)")
    rows = []
    for key, label in labels.items():
        if key not in result:
            continue
        volume = result[key]
        judged = result if key == main else volume
        error, expanded = volume["error_L"], volume["expanded_uncertainty_L"]
        shown, on_scale = Rounding(prover.unit, expanded), Rounding(prover.neck_unit, expanded)
        rows.append(
            VolumeRow(
                label=label,
                volume=shown.text(volume["volume_L"]),
                error=shown.text(error, signed=True),
                error_on_scale="" if on_scale.unit is shown.unit else on_scale.text(error, True),
                uncertainty=shown.text(expanded),
                coverage_factor=f"{volume['coverage_factor']:.2f}",
                is_main=key == main,
                verdict=_VERDICTS[judged["conformity"]] if "conformity" in judged else "",
                reason=judged.get("conformity_message", ""),
            )
        )
    return rows


def _tolerance(tolerance: str, prover: _Prover) -> str:
    if not tolerance:
        return ""
    number, unit = prover.read(tolerance)
    if unit is prover.unit:
        return "±" + with_symbol(tolerance)
    return f"±{with_symbol(tolerance)} (±{amount(unit.to_base(number), prover.unit, 3)})"


def _failed_checks(result: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        (
            _CHECK_NAMES.get(name, name.replace("_", " ").capitalize()),
            printable(check["message"], _LONGEST_ITEM),
        )
        for name, check in result["checks"].items()
        if not check["passed"]
    ]


def _pressure_table(
    sheet: dict[str, Any], result: dict[str, Any], prover: _Prover
) -> PressureTable:
    _, unit = _read(sheet["lpg"]["readings"][0]["pressure"], units.GAUGE_PRESSURE)
    shown = Rounding(prover.neck_unit, result[_main_key(result)]["expanded_uncertainty_L"])
    table, neck = result["lpg"]["table"], prover.neck_unit.symbol
    return PressureTable(
        [f"Gauge pressure ({unit.symbol})", f"Correction ({neck})", f"Error ({neck})"],
        [
            [
                shortest(unit.from_base(row["pressure_kPa"]), 6),
                shown.number(row["correction_L"], signed=True),
                shown.number(row["error_L"], signed=True),
            ]
            for row in table[:_MOST_PRESSURES]
        ],
        len(table),
    )


def _listings(job: dict[str, Any], result: dict[str, Any]) -> list[Listing]:
    """The deviations stand even if there are none, since their absence is a finding."""
    deviations = _listing("Deviations", result["deviations"])
    others = (
        _listing("Corrected entries", [_correction(each) for each in job.get("corrections", [])]),
        _listing("Notes", job.get("notes", [])),
    )
    return [deviations, *(each for each in others if each.total)]


def _listing(title: str, texts: list[str]) -> Listing:
    items = [printable(text, _LONGEST_ITEM) for text in texts[:_MOST_ITEMS]]
    return Listing(title, items, len(texts))


def _correction(correction: dict[str, Any]) -> str:
    old, new = (with_symbol(str(correction.get(key, ""))) or "nothing" for key in ("old", "new"))
    time = date_and_minute(correction.get("time", ""))
    return f"{correction['entry']}: changed from {old} to {new}" + (f" ({time})" if time else "")
