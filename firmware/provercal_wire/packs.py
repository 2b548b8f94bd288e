"""The job pack: all that the office tells a controller. Quantities are in a sheet's form."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from provercal_wire import FormatError, json_bytes
from provercal_wire.pt100_curve import Curve

FORMAT = 1
LARGEST_BYTES = 4_000_000
SIMILAR_SIZE = 1.1  # so that 5 gal and 20 L share a chart
PROBE_PLACES = ("standard", "top", "middle", "bottom")
LOAD_CELLS, EQUAL_ARM, TYPED = "load-cells", "equal-arm", "typed"
SCALE_KINDS = ("mt-sics", "sbi", "a&d", LOAD_CELLS, EQUAL_ARM, TYPED)
_NOT_IN_OLDER_PACKS = ("stated_uncertainty",)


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
        return f"{self.id} {self.channel} {self.r0_ohm} {self.certificate}"


@dataclass(frozen=True)
class Transducer:
    id: str
    zero_ma: float
    full_ma: float
    full_kpa: float
    uncertainty_kpa: float  # standard, not expanded
    certificate: str
    due: str
    stated_uncertainty: str = ""  # as its certificate gives it, with k


@dataclass(frozen=True)
class Scale:
    """Travels in its job's plan. A baud of 0 and an empty framing are the protocol's usual ones."""

    id: str
    kind: str
    unit: str  # the one that it shows
    capacity_kg: float
    division_kg: float
    uncertainty_kg: float  # standard, of one weighing
    baud: int = 0
    framing: str = ""
    counts_per_kg: float = 0.0  # these three are for load cells
    span_weights: Sequence[str] = ()
    span_kg: float = 0.0  # their conventional mass


@dataclass(frozen=True)
class Order:
    """A job as the office lists it. Its `sheet` lacks only the standards and the observations."""

    id: str
    sheet: dict[str, Any]
    standards: list[str]
    plan: dict[str, Any]  # for its procedure


@dataclass(frozen=True)
class Pack:
    utc_offset_minutes: int = 0
    standards: list[dict[str, Any]] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    jobs: list[Order] = field(default_factory=list)
    transducer: Transducer | None = None
    template: dict[str, Any] = field(default_factory=dict)  # of the sheet for a job on the spot
    charted: list[dict[str, Any]] = field(default_factory=list)  # its `uncertainty` by `nominal_l`
    operators: list[str] = field(default_factory=list)  # the names that the crew picks from

    def only(self, job: Order) -> "Pack":
        """What one job needs. A job starts from this, so that no later pack can change it."""
        standards = [each for each in self.standards if each["id"] in job.standards]
        return replace(self, standards=standards, jobs=[job], template={}, charted=[])

    def to_table(self) -> dict[str, Any]:
        return {"format": FORMAT, **asdict(self)}

    @staticmethod
    def from_table(table: dict[str, Any]) -> "Pack":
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
            [json_bytes.build(Order, each) for each in json_bytes.take(table, "jobs", list)],
            json_bytes.build(Transducer, table["transducer"], _NOT_IN_OLDER_PACKS)
            if table.get("transducer")
            else None,
            json_bytes.take(table, "template", dict),
            json_bytes.take({"charted": []} | table, "charted", list),
            operators,
        )


def is_similar(first_l: float, second_l: float) -> bool:
    return 1 / SIMILAR_SIZE <= first_l / second_l <= SIMILAR_SIZE
