"""Completes the sheet of a batch form's row from the register.

A row's prover is described in three places. What the row says comes first, then the register's
entry for its serial number, and last the form's common description.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from provercal_core import SheetError, units
from provercal_core.errors import quoted
from provercal_core.schema.kinds import as_list
from provercal_core.schema.quantities import NECK_SPAN, VOLUME
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.archive.summaries import match_key
from provercal_host.forms.batch.columns import DIFFERENCES
from provercal_host.forms.box_finder import FoundBox
from provercal_host.forms.layout import field_path
from provercal_host.forms.measures import Measure
from provercal_host.lab_file.people_and_provers import ListedProver
from provercal_host.parsing.sheets import SheetFile
from provercal_host.register import Register
from provercal_host.sheet_completion import CompletedSheet, complete
from provercal_host.spreadsheets.numbers import numeral_in

# The condition is observed on the day, so the form knows it better than the register.
_DESCRIBING_KEYS = tuple(key for key in Prover.KEYS if key not in ("id", "condition"))


def complete_row(
    file: SheetFile, register: Register | None, archive: Archive | None
) -> CompletedSheet:
    """Raises SheetError as `complete` does, or a refusal that names a cell."""
    measure = file.measure
    assert measure is not None
    assert measure.row is not None
    replaced = keys_from_the_register(measure, register)
    prover = {key: value for key, value in file.written["prover"].items() if key not in replaced}
    completed = complete(file.written | {"prover": prover}, register, archive)
    for reading in measure.row.readings:
        _require_the_necks_unit(measure, reading, completed.sheet, replaced)
    if not replaced:
        return completed
    line = f"prover {measure.serial}, in place of the form's common {', '.join(replaced)}"
    return replace(completed, taken=[*completed.taken, line])


def keys_from_the_register(measure: Measure, register: Register | None) -> list[str]:
    """Return the keys of the common description that the measure's listed entry contradicts."""
    listed = _listed_entry(measure, register) if register else None
    if listed is None or measure.row is None or measure.form is None:
        return []
    written = measure.form.sheet["prover"]
    return [
        key
        for key in _DESCRIBING_KEYS
        if f"prover.{key}" in measure.row.common
        and listed.is_given(key)
        and _differs(listed, key, written[key])
    ]


def _listed_entry(measure: Measure, register: Register) -> ListedProver | None:
    """Find a row's measure in the register. Serial numbers repeat from one owner to the next."""
    if measure.row is None or measure.form is None:
        return None
    sheet, common, nominal = measure.form.sheet, measure.row.common, None
    typed = text_at(sheet, "job", "customer")
    customer = known.name if typed and (known := register.customer(typed)) else typed
    if (listed := register.prover(measure.serial, customer)) is None:
        return None
    if "prover.nominal" not in common:
        with suppress(SheetError):
            nominal = read_alone(VOLUME, sheet["prover"].get("nominal"))
    if register.why_another_prover(listed, nominal, listed.customer):
        return None
    reason = register.why_another_prover(listed, None, customer)
    if reason and "job.customer" in common:
        cause = f'{reason}; give this measure\'s customer under "{DIFFERENCES.title}"'
        raise measure.worksheet.refusal(measure.row.serial, cause)
    return None if reason else listed


def _differs(listed: ListedProver, key: str, written: object) -> bool:
    """A value that cannot be read stays on the sheet, for the core to refuse."""
    try:
        value = read_alone(Prover.KINDS[key], written)
    except SheetError:
        return False
    own = getattr(listed, key)
    if isinstance(value, str):
        return match_key(value) != match_key(own)
    first, second = (float(each.text.partition(" ")[0]) for each in (value, own))
    return first != second or value.unit.name != own.unit.name


def _require_the_necks_unit(
    measure: Measure, reading: FoundBox, sheet: Mapping[str, object], replaced: list[str]
) -> None:
    """Refuse a bare reading in a column that is in in³, if the neck is marked in mL."""
    assert measure.row is not None
    numeral = numeral_in(reading.cell.text)
    if numeral is None or numeral.unit or not float(numeral.canonical(numeral.doubtful)):
        return
    table = "standard" if field_path(reading.key) == "run.drops.reading" else "prover"
    necks = sorted({_unit(text_at(each, "division")) for each in as_list(sheet.get(table))} - {""})
    heading = units.NECK_SCALE.find(reading.unit)
    if not necks or heading is None or heading.symbol in necks:
        return
    cause = f"the {table}'s neck is marked in {necks[0]}, but the column is in {heading.symbol}"
    common = (c for key, c in measure.row.common.items() if field_path(key) == f"{table}.division")
    if (division := next(common, None)) and not (table == "prover" and "division" in replaced):
        raise measure.worksheet.refusal(division, f"{cause}; change the unit in its heading")
    example = quoted(f"{reading.cell.text} {necks[0]}")
    raise measure.worksheet.refusal(reading.cell, f"{cause}; type the unit too, like {example}")


def _unit(division: str) -> str:
    try:
        return read_alone(NECK_SPAN, division).unit.symbol
    except SheetError:
        return ""
