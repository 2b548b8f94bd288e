"""A job's plan: what the office decides for a procedure, beside the start of its sheet.

These are the JSON objects of a pack, so a key that an older office left out is NotRequired.
"""

from typing import NotRequired, TypedDict


class NeckPlan(TypedDict):
    """A check of the neck scale, by a flask (`standard`) or by a sphere of some diameter."""

    additions: int
    addition_l: float
    graduated_volume: str
    standard: NotRequired[str]
    sphere: NotRequired[str]


class Plan(TypedDict):
    """What every method's plan has."""

    runs: int
    fixed_scale: bool  # whether the neck scale must not be adjusted
    # A job that the crew starts on site lacks the next two.
    contained: NotRequired[bool]  # whether a dry run gives the contained volume too
    marks_l: NotRequired[list[float]]  # the scale points to visit in each run
    neck: NotRequired[NeckPlan]


class TransferPlan(Plan):
    """`drops` has a standard's id for each drop. A reverse transfer has one: the receiver."""

    drops: list[str]


class LpgPlan(TransferPlan):
    """The pressures are by the prover's gauge. `adjust` is "upper", "lower" or "none"."""

    working_kpa: float
    reference_kpa: float
    steps_kpa: list[float]
    pressure_unit: str
    adjust: str


class ScalePlan(TypedDict):
    """The weighing scale. A baud of 0 and an empty framing are its protocol's usual ones."""

    id: str
    kind: str
    unit: str  # the one that it shows
    capacity_kg: float
    division_kg: float
    uncertainty_kg: float  # standard, of one weighing
    baud: int
    framing: str
    counts_per_kg: float  # these three are for load cells
    span_weights: list[str]
    span_kg: float  # their conventional mass


class SubstitutionPlan(TypedDict):
    """What every double substitution on an equal-arm balance has in common, as quantities."""

    standard_density: str
    sensitivity: str
    sensitivity_density: str


class WorkingWeightPlan(TypedDict):
    """A working weight to calibrate. `standard` and `sensitivity` are the ids of weights."""

    id: str
    density: str
    standard: str
    sensitivity: str


class GravimetricPlan(Plan):
    """The plan of a job that weighs its water."""

    scale: ScalePlan
    weighings: int  # loads of the tank in each run
    measure_density: bool
    wall_temperature: bool
    calibrate_weights: list[WorkingWeightPlan]
    calibrate_scale: list[str]  # the ids of the weights to calibrate it with
    substitution: NotRequired[SubstitutionPlan]
    weighed_neck_l: NotRequired[float]  # the graduated volume, if the neck is checked by weighing
