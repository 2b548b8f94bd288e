"""Checks a record's result by computing it again from the record's own sheet."""

from collections.abc import Iterator
from typing import Any

from provercal_core import VERSION, SheetError
from provercal_host.calibration import Calibration
from provercal_wire import FormatError
from provercal_wire.records import Record

AGREEMENT = 1e-9  # of the nominal volume


def recompute(record: Record) -> tuple[Calibration, str]:
    """A finished record's calibration, and a note if this core corrects the recorded result."""
    try:
        calibration = Calibration.from_json(record.sheet)
    except SheetError as error:
        raise FormatError(f"its sheet is refused: {error}") from error
    calibration.record_name, calibration.journal = record.name, record.journal
    limit = AGREEMENT * calibration.legacy.sheet.prover.nominal
    differing = list(_differences(record.result, calibration.legacy.result, limit, ""))
    if "checks" not in record.result:
        differing.append("checks")
    if not differing:
        return calibration, ""
    listed = ", ".join(differing[:3])
    if record.core_version == VERSION:
        raise FormatError(f"its result does not follow from its sheet ({listed})")
    return calibration, (
        f"The controller computed this result with provercal {record.core_version}; "
        f"provercal {VERSION} corrects it ({listed}) from the same observations."
    )


def calibration_if_any(record: Record) -> Calibration | None:
    """Unchecked. An abandoned job's whole runs give one too, and belong on the charts."""
    try:
        return Calibration.from_json(record.sheet)
    except SheetError:
        return None


def _differences(recorded: Any, computed: Any, limit: float, path: str) -> Iterator[str]:
    """Volumes and verdicts that differ. Wording, and keys that a later core adds, may."""
    if isinstance(recorded, dict) and isinstance(computed, dict):
        for key, value in recorded.items():
            if key not in ("budget", "code", "values", "deviation_details", "conformity_code"):
                yield from _differences(value, computed.get(key), limit, f"{path}.{key}")
    elif isinstance(recorded, list) and isinstance(computed, list) and "_L" in path + str(recorded):
        if len(recorded) != len(computed):
            yield path[1:]
        for value, other in zip(recorded, computed, strict=False):
            yield from _differences(value, other, limit, path)
    elif path.endswith("_L"):
        numbers = isinstance(recorded, int | float) and isinstance(computed, int | float)
        if not (numbers and abs(recorded - computed) <= limit):
            yield path[1:]
    elif (path.endswith((".passed", ".conformity")) or computed is None) and recorded != computed:
        yield path[1:]
