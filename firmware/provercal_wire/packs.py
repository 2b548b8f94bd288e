"""The job pack: the jobs and the equipment that the office sends to a controller.

A quantity that is text is written as on a sheet, such as "5 gal".
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TypedDict

from provercal_wire import FormatError, json_bytes
from provercal_wire.pt100_curve import Curve

FORMAT = 1
LARGEST_BYTES = 4_000_000
SIMILAR_SIZE = 1.1  # so that 5 gal and 20 L share a chart
# The method and the place whose charts are in `Pack.charted`. No other job may use those figures.
CHARTED_PROCESS = ("transfer", "field")
PROBE_PLACES = ("standard", "top", "middle", "bottom")
LOAD_CELLS, EQUAL_ARM, TYPED = "load-cells", "equal-arm", "typed"
SCALE_KINDS = ("mt-sics", "sbi", "a&d", LOAD_CELLS, EQUAL_ARM, TYPED)
_NOT_IN_OLDER_PACKS = ("stated_uncertainty", "batch")


@dataclass(frozen=True)
class Probe:
    """A thermometer, calibrated together with the channel that reads it."""

    id: str
    channel: int
    place: str
    r0_ohm: float
    a: float
    b: float
    uncertainty_c: float  # standard, not expanded
    certificate: str
    due: str
    stated_uncertainty: str = ""  # as its certificate gives it, with k

    @property
    def curve(self) -> Curve:
        return Curve(self.r0_ohm, self.a, self.b)

    @property
    def calibration_id(self) -> str:
        """A key that changes when the probe is calibrated again or moved to another channel."""
        return f"{self.id} {self.channel} {self.r0_ohm} {self.certificate}"


@dataclass(frozen=True)
class Transducer:
    """A 4 to 20 mA pressure transducer, with its calibration."""

    id: str
    zero_ma: float
    full_ma: float
    full_kpa: float
    uncertainty_kpa: float  # standard, not expanded
    certificate: str
    due: str
    stated_uncertainty: str = ""  # as its certificate gives it, with k


@dataclass(frozen=True)
class Order:
    """One prover's calibration, as the office lists it.

    A job with several provers is a batch: one order for each, in the office's sequence. They share
    `batch`, which is the job's id and stands in each sheet. `order_id` gives each its own id.
    """

    id: str
    sheet: dict[str, object]  # its sheet, without the standards and the observations
    standards: list[str]  # the ids of the pack's standards that it uses
    plan: Mapping[str, object]  # its method's type from `plans`
    batch: str = ""

    @property
    def job(self) -> str:
        """The id of the job that this order belongs to."""
        return self.batch or self.id


def order_id(job: str, prover: str) -> str:
    """The id of one prover's order in a batch. Its record has this as its `job`."""
    return f"{job}/{prover}"


@dataclass(frozen=True)
class Customer:
    """A customer that the crew can pick for a job on the spot."""

    name: str
    address: str
    decision_rule: str  # as on a sheet


class ChartedUncertainty(TypedDict):
    """What the control charts give for provers of about one size."""

    nominal_l: float
    uncertainty: Mapping[str, object]  # keys of a sheet's `[uncertainty]` table


@dataclass(frozen=True)
class Pack:
    """Everything that one controller needs from the office."""

    utc_offset_minutes: int = 0
    standards: list[dict[str, object]] = field(default_factory=list)  # as on a sheet
    probes: list[Probe] = field(default_factory=list)
    jobs: list[Order] = field(default_factory=list)
    transducer: Transducer | None = None
    # For a job that the crew starts on site: the start of its sheet, and its uncertainty by size.
    template: dict[str, object] = field(default_factory=dict)
    charted: list[ChartedUncertainty] = field(default_factory=list)
    operators: list[str] = field(default_factory=list)  # the names that the crew picks from
    customers: list[Customer] = field(default_factory=list)

    def for_job(self, job: Order) -> "Pack":
        """Return a pack of one job. The job keeps this copy, so a later sync cannot change it."""
        standards = [each for each in self.standards if each["id"] in job.standards]
        return replace(self, standards=standards, jobs=[job], template={}, charted=[], customers=[])

    def to_json(self) -> dict[str, object]:
        return {"format": FORMAT, **asdict(self)}

    @staticmethod
    def from_json(table: dict[str, object]) -> "Pack":
        json_bytes.require_version(table, "format", FORMAT)
        operators = json_bytes.take({"operators": []} | table, "operators", list)
        if not all(isinstance(name, str) for name in operators):
            raise FormatError("one of its operators is not a name")
        return Pack(
            json_bytes.take(table, "utc_offset_minutes", int),
            json_bytes.take(table, "standards", list),
            [
                json_bytes.build(Probe, each, _NOT_IN_OLDER_PACKS)
                for each in json_bytes.take(table, "probes", list)
            ],
            [
                json_bytes.build(Order, each, _NOT_IN_OLDER_PACKS)
                for each in json_bytes.take(table, "jobs", list)
            ],
            json_bytes.build(Transducer, table["transducer"], _NOT_IN_OLDER_PACKS)
            if table.get("transducer")
            else None,
            json_bytes.take(table, "template", dict),
            json_bytes.take({"charted": []} | table, "charted", list),
            operators,
            [
                json_bytes.build(Customer, each)
                for each in json_bytes.take({"customers": []} | table, "customers", list)
            ],
        )


def is_similar(first_l: float, second_l: float) -> bool:
    """Whether two provers are close enough in size to share a control chart."""
    return 1 / SIMILAR_SIZE <= first_l / second_l <= SIMILAR_SIZE
