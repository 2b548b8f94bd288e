"""Checks a record's result by computing it again from the record's own sheet."""

from provercal_core import VERSION, SheetError
from provercal_host.archive.result_differences import result_differences
from provercal_host.calibration import Calibration
from provercal_wire import FormatError
from provercal_wire.records import Record

SAME_VOLUME = 1e-9  # two computations agree within this share of the nominal volume


def recompute(record: Record) -> tuple[Calibration, str]:
    """Return a finished record's calibration, and a note if this version corrects its result.

    Raises FormatError if the result differs though this same version computed it.
    """
    try:
        calibration = Calibration.from_json(record.sheet)
    except SheetError as error:
        raise FormatError(f"its sheet is refused: {error}") from error
    calibration.record_name, calibration.journal = record.name, record.journal
    limit_l = SAME_VOLUME * calibration.nominal_l
    differing = result_differences(record.result, calibration.result, limit_l)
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
    """Compute a record's sheet without checking its result. Return None if the sheet is refused.

    An abandoned job with a whole run gives a calibration too, and its runs belong on the charts.
    """
    try:
        return Calibration.from_json(record.sheet)
    except SheetError:
        return None
