"""Control charts as `chart --json` prints them."""

from typing import NotRequired, TypedDict

from provercal_host.archive.summaries import RecordSummary
from provercal_host.control_charts.charts import CheckChart, Process, ScatterChart
from provercal_host.control_charts.statistics import SdEstimate


class SdJson(TypedDict):
    """A standard deviation."""

    sd_L: float
    degrees_of_freedom: int


class CauseJson(TypedDict):
    """The recorded cause of a point that is past its action limit."""

    text: str
    recorded_by: str
    recorded_on: str


class PointStateJson(TypedDict):
    """How a point stands against its limits. The state is empty while it has none."""

    state: str
    cause: NotRequired[CauseJson]


class CheckPointJson(PointStateJson):
    """One check of a check standard."""

    record: str
    date: str
    volume_L: float | None
    t: float | None


class ScatterPointJson(PointStateJson):
    """The scatter of one job's runs."""

    record: str
    date: str
    runs: int
    sd_L: float | None
    range_L: float | None


class ProcessJson(TypedDict):
    """The process that a chart is of."""

    method: str
    place: str
    simulated: bool


class AcceptedJson(TypedDict):
    """The values that a check standard's limits come from."""

    mean_L: float
    sd_L: float


class BiasJson(TypedDict):
    """A check standard's mean volume minus its reference volume."""

    bias_L: float
    normalized_error: float


class DriftJson(TypedDict):
    """The change of a check standard's volume with time."""

    L_per_year: float
    expanded_uncertainty_L_per_year: float


class CheckChartJson(ProcessJson):
    """A check standard's chart. A figure is None until there are enough checks for it."""

    check_standard: str
    basis: str
    scatter: SdJson | None
    accepted: AcceptedJson | None
    bias: BiasJson | None
    drift: DriftJson | None
    points: list[CheckPointJson]


class ScatterChartJson(ProcessJson):
    """A repeatability chart."""

    nominal_L: float
    pooled: SdJson
    for_budgets: SdJson
    points: list[ScatterPointJson]


def check_chart_json(chart: CheckChart) -> CheckChartJson:
    accepted, bias, drift = chart.accepted, chart.bias, chart.drift
    return {
        "check_standard": chart.standard.prover.id,
        "basis": chart.jobs[0].basis,
        **_process(chart.process),
        "scatter": _sd(chart.scatter) if chart.scatter else None,
        "accepted": {"mean_L": accepted[0], "sd_L": accepted[1]} if accepted else None,
        "bias": {"bias_L": bias[0], "normalized_error": bias[1]} if bias else None,
        "drift": (
            {"L_per_year": drift[0], "expanded_uncertainty_L_per_year": drift[1]} if drift else None
        ),
        "points": [
            {
                "record": job.name,
                "date": job.date,
                "volume_L": job.mean_l,
                "t": chart.t(job),
                **_state(chart, job),
            }
            for job in chart.jobs
        ],
    }


def scatter_chart_json(chart: ScatterChart) -> ScatterChartJson:
    return {
        "nominal_L": min(job.nominal_l for job in chart.jobs),
        **_process(chart.process),
        "pooled": _sd(chart.pooled),
        "for_budgets": _sd(chart.for_budgets),
        "points": [
            {
                "record": job.name,
                "date": job.date,
                "runs": job.runs,
                "sd_L": job.sd_l,
                "range_L": job.range_l,
                **_state(chart, job),
            }
            for job in chart.jobs
        ],
    }


def _process(process: Process) -> ProcessJson:
    return {"method": process.method, "place": process.place, "simulated": process.simulated}


def _sd(estimate: SdEstimate) -> SdJson:
    return {"sd_L": estimate.sd_l, "degrees_of_freedom": estimate.degrees_of_freedom}


def _state(chart: CheckChart | ScatterChart, job: RecordSummary) -> PointStateJson:
    state: PointStateJson = {"state": chart.state(job)}
    if cause := chart.causes.get(job.name):
        state["cause"] = {
            "text": cause.text,
            "recorded_by": cause.recorded_by,
            "recorded_on": cause.recorded_on,
        }
    return state
