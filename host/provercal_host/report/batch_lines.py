"""What `provercal compute` prints for a file with several measures: a line for each."""

from typing import TYPE_CHECKING, NamedTuple, NotRequired, TypedDict

from provercal_core.rounding import Rounding
from provercal_host.computed_sheets import ComputedMeasures, MeasureOutcome, MeasureStatus
from provercal_host.report.blocks import Grid
from provercal_host.report.results import stated_volumes
from provercal_host.report.terminal import grid_lines

if TYPE_CHECKING:
    from provercal_core.results.types import Result

_HEADINGS = ("Prover", "Volume", "Error", "U", "As found", "Conformity", "Remarks")
_WITHOUT_RESULT = {"rejected": "Rejected", "not_done": "Not done", "refused": "Refused"}


class MeasureLine(NamedTuple):
    """One measure's cells, under the headings above."""

    prover: str
    volume: str
    error: str
    uncertainty: str
    as_found: str
    conformity: str
    remarks: str


class MeasureJson(TypedDict):
    """One measure. `message` is the refusal, or the crew's reason or remark."""

    prover: str
    cell: str
    status: MeasureStatus
    message: NotRequired[str]
    result: NotRequired["Result"]


class BatchJson(TypedDict):
    """What `compute --json` prints. `refused` has each message once."""

    measures: list[MeasureJson]
    refused: list[str]


def batch_json(batch: ComputedMeasures) -> BatchJson:
    measures = []
    for outcome in batch.measures:
        measure = outcome.measure
        entry = MeasureJson(prover=measure.serial, cell=measure.place, status=outcome.status)
        if outcome.computed and outcome.computed.calibration:
            entry["result"] = outcome.computed.calibration.result
        else:
            entry["message"] = outcome.refusal or measure.remark
        measures.append(entry)
    return {"measures": measures, "refused": batch.refusals()}


def batch_text(batch: ComputedMeasures) -> str:
    grid = Grid(list(_HEADINGS), [list(measure_line(each)) for each in batch.measures], "lrrrlll")
    simulated = any(each.sheet.job.simulated for each in batch.sheets)
    return "\n".join(["SIMULATED"] * simulated + grid_lines(grid.without_empty_columns()))


def measure_line(outcome: MeasureOutcome) -> MeasureLine:
    """The volume is the one as left. "As found" has its error, if the scale was moved."""
    measure = outcome.measure
    calibration = outcome.computed.calibration if outcome.computed else None
    if calibration is None:
        remark = "" if outcome.refusal else measure.remark
        return MeasureLine(measure.name, "", "", "", "", _WITHOUT_RESULT[outcome.status], remark)
    volumes = stated_volumes(calibration)
    left, found = volumes[-1], volumes[0]
    on_neck = Rounding(calibration.reading_unit, left.values["expanded_uncertainty_L"])
    as_found = f"{on_neck.text(found.values['error_L'], signed=True)} {found.verdict}"
    remarks = [f"FAILED: {', '.join(calibration.failed_checks)}"] * bool(calibration.failed_checks)
    if deviations := len(calibration.result["deviations"]):
        remarks.append(f"{deviations} deviation{'s' * (deviations > 1)}")
    return MeasureLine(
        measure.name,
        left.shown.text(left.values["volume_L"]),
        on_neck.text(left.values["error_L"], signed=True),
        on_neck.text(left.values["expanded_uncertainty_L"]),
        as_found if found.key == "as_found" else "",
        left.verdict,
        "; ".join(remarks),
    )
