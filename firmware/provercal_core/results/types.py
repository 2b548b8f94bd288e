"""The shape of a result, for mypy. docs/sheet.md explains each key.

The core imports this module only under TYPE_CHECKING, so MicroPython never loads it.
"""

from typing import Annotated, Literal, NotRequired, TypeAlias, TypedDict

# These marks tell the office which values to compare when it recomputes a record's result.
VOLUME, VERDICT = "volume", "verdict"
Litres: TypeAlias = Annotated[float, VOLUME]

Conformity: TypeAlias = Literal["pass", "fail", "undecided"]
ConformityCode: TypeAlias = Literal[
    "inside",
    "outside",
    "check_failed",
    "uncertainty_reaches_tolerance",
    "interval_spans_limit",
    "runs_disagree",
    "simply_inside",
    "simply_outside",
]
CheckName: TypeAlias = Literal[
    "repeatability",
    "f_test",
    "plausible_volume",
    "adjustment_validated",
    "drop_limit",
    "neck_scale",
    "pressure_agreement",
    "filling_time",
]
# The figures behind a sentence, unrounded, with the unit in the key.
Values: TypeAlias = dict[str, float | str]


class Check(TypedDict):
    """One check. `code` says which of its outcomes this is."""

    passed: Annotated[bool, VERDICT]
    message: str
    code: str
    values: Values


class Deviation(TypedDict):
    """A departure from the procedure. It fails no check."""

    message: str
    code: str
    values: Values


class BudgetInput(TypedDict):
    """The input behind a line of a budget. The sensitivity is in the result's unit per `unit`."""

    uncertainty: float
    unit: str
    sensitivity: float


class AnyBudgetLine(TypedDict):
    """What a line of a budget says besides its contribution. None degrees are infinitely many."""

    name: str
    distribution: str
    degrees_of_freedom: float | None
    independent_errors: int
    input: NotRequired[BudgetInput]


class BudgetLine(AnyBudgetLine):
    """A line of a volume's budget."""

    contribution_L: float


class WeightBudgetLine(AnyBudgetLine):
    """A line of a working weight's budget."""

    contribution_kg: float


class Advice(TypedDict):
    """One sentence on why a verdict is undecided, or on what would settle it."""

    message: str
    code: str
    values: Values


class Decision(TypedDict, total=False):
    """The conformity of a volume. It is absent if the prover has no tolerance.

    `decision_rule` is the rule that was applied. `advice.add_advice` adds the advice.
    """

    conformity: Annotated[Conformity, VERDICT]
    conformity_message: str
    conformity_code: ConformityCode
    decision_rule: str
    conformity_advice: list[Advice]


class VolumeResult(Decision):
    """A volume at the scale's zero. Only the one as found has a decision of its own."""

    volume_L: Litres
    error_L: Litres
    runs_L: list[Litres]
    standard_uncertainty_L: Litres
    degrees_of_freedom: float | None
    coverage_factor: float
    expanded_uncertainty_L: Litres
    budget: list[BudgetLine]


class PointResult(VolumeResult):
    """The volume at a mark on the neck. Bias = indicated volume − true volume."""

    mark_L: Litres
    bias_L: Litres
    bias_percent: float


class RunResult(TypedDict):
    """What one run gave, whether or not it counts."""

    water_L: Litres
    volume_L: Litres
    adjusted_volume_L: NotRequired[Litres]
    contained_L: NotRequired[Litres]
    excluded: NotRequired[str]
    adjusted_excluded: NotRequired[str]
    outlier: NotRequired[bool]


class NeckLine(TypedDict):
    """The neck's correction as a line: intercept + slope × reading."""

    intercept_L: Litres
    slope: float


class NeckResult(TypedDict):
    """The calibration of the neck scale. `nscv` is the true volume for each indicated one."""

    nscv: float
    line: NeckLine
    readings_L: list[Litres]
    corrections_L: list[Litres]
    graduated_volume_L: NotRequired[Litres]
    interval_errors_L: NotRequired[list[Litres]]
    residual_sd_L: NotRequired[Litres]


class PressureRow(TypedDict):
    """An LPG prover's correction at one pressure."""

    pressure_kPa: float
    correction_L: Litres
    error_L: Litres
    gauge_error_kPa: NotRequired[float]


class PressureLine(TypedDict):
    """An LPG prover's corrections as a line against pressure."""

    intercept_L: Litres
    slope_L_per_kPa: float


class LpgResult(TypedDict):
    """What the pressure test of an LPG prover gave."""

    compressibility_L: Litres
    set_reading_L: Litres
    table: list[PressureRow]
    drift_L: NotRequired[Litres]
    warming_K: NotRequired[float]
    lower_scale_move_mm: NotRequired[float]
    line: NotRequired[PressureLine]


class ScaleResult(TypedDict):
    """The calibration of the weighing scale. The three span figures are relative."""

    polynomial: list[float]
    masses_kg: list[float]
    readings_kg: list[float]
    residuals_kg: list[float]
    residual_sd_kg: float
    degrees_of_freedom: int
    mass_uncertainty_kg: float
    span_of_weights: float
    span_of_fit: float
    span_uncertainty: float


class WeightResult(TypedDict):
    """The calibration of a working weight."""

    id: str
    mass_kg: float
    standard_uncertainty_kg: float
    degrees_of_freedom: float | None
    coverage_factor: float
    expanded_uncertainty_kg: float
    budget: list[WeightBudgetLine]


class ResultParts(Decision, total=False):
    """The keys that only some results have."""

    delivered: VolumeResult
    contained: VolumeResult
    as_found: VolumeResult
    viscosity_corrected_L: Litres
    points: list[PointResult]
    neck: NeckResult
    lpg: LpgResult
    scale: ScaleResult
    weights: list[WeightResult]


class ResultFindings(TypedDict):
    """The keys that every result has."""

    runs: list[RunResult]
    checks: dict[CheckName, Check]
    deviations: list[str]  # the messages of `deviation_details`
    deviation_details: list[Deviation]
    defaults: dict[str, str]


class Result(ResultParts, ResultFindings):
    """What `compute` returns. It has `delivered` or `contained`, or both."""
