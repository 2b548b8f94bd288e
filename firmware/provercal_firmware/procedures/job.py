"""The base class of every method: a job's plan, the sheet that it fills in, and its state."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypedDict, TypeVar, cast

from provercal_core import compute, units
from provercal_core.calculation import read_sheet
from provercal_core.results.air_limits import AirLimits
from provercal_core.results.types import CheckName, PressureRow, Result
from provercal_core.rounding import Rounding
from provercal_core.schema.job import EntryCorrection, Instrument
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.runs import Run
from provercal_core.schema.sheet import Sheet
from provercal_core.schema.vessels import Standard, Vessel
from provercal_core.schema.weighing import GravimetricSheet
from provercal_firmware.pressure_guard import HeldPressure, PressureGuard
from provercal_firmware.steps import AnsweredStep, Confirm, Procedure, Restart, Where
from provercal_wire import json_bytes
from provercal_wire.packs import Pack
from provercal_wire.plans import GravimetricPlan, Plan, TransferPlan

T = TypeVar("T")


class FailedCheckText(NamedTuple):
    """What the crew reads about a failed check before it signs."""

    title: str
    advice: str


class Follows(TypedDict):
    """The prover that was worked just before this one, on the same set-up. A journal stores it."""

    record: str  # its record's name
    water_celsius: float | None  # the last temperature of its water


@dataclass(frozen=True)
class ReportDetails:
    """What a method adds to the preliminary report."""

    reference_pressure: Quantity | None = None  # None is atmospheric pressure
    marks: str = ""  # where the volume is measured, if not at the neck's zero or the plate
    pressure_rows: Sequence[PressureRow] = ()
    pressure_unit: units.Unit = units.PSIG  # in which those rows are shown


class Job:
    """One calibration in progress. A method's subclass narrows `sheet` and `plan` to its types."""

    LIST_NAME: ClassVar[str]  # the method's name in the job list
    REPORT_NAME: ClassVar[str]  # its name in the preliminary report
    FAILED_CHECKS: ClassVar[Mapping[CheckName, FailedCheckText]] = {}  # the method's own checks
    STARTS_ON_THE_SPOT: ClassVar[bool] = False  # whether the crew may add a prover on site
    TIMES_WHOLE_DRAIN: ClassVar[bool] = False  # whether a bottom-zero drain's start is keyed too

    def __init__(self, pack: Pack, started: str, simulated: bool, fahrenheit: bool = False) -> None:
        """`pack` has one job. `started` is the date and time, or "" if there is no clock."""
        (order,) = pack.jobs
        self.id = order.id
        self.batch = order.batch
        # A prover that follows another is worked with fewer keys: one screen may hold two steps.
        self.follows: Follows | None = None
        self.air_limits: AirLimits | None = None
        self.plan: Plan = cast(Plan, order.plan)
        self.sheet: Sheet = read_sheet(order.sheet | {"standard": pack.standards, "run": []})
        self._expansion_as_ordered = json_bytes.take(order.sheet, "prover", dict)["expansion"]
        self.details = self.sheet.job
        if started:
            self.details.date = started
        if simulated:
            self.details.simulated = True
        self.prover = self.sheet.prover
        self.nominal_l = self.prover.nominal.value
        self.standards = {standard.id: standard for standard in self.sheet.standard}
        self.probes = {probe.place: probe for probe in pack.probes}
        self.transducer = pack.transducer
        self.operators = pack.operators
        self.utc_offset_minutes = pack.utc_offset_minutes
        self.temperature_unit = units.FAHRENHEIT if fahrenheit else units.CELSIUS
        self.guard: PressureGuard | None = None
        self.held_pressure: HeldPressure | None = None
        self.answered: list[AnsweredStep] = []  # without the answers that a restart discarded
        self.next_journaled_step = ""  # in a replay, the name of the step that is answered next
        self.water_is_stale = False  # True from a long pause until the next wet-down
        self.is_known_vented = False  # the answer on its condition said so too
        self.refills_to_zero = False  # the crew chose to set the bottom zero by refilling
        self.last_water_celsius: float | None = None
        self._lasting_deviations: set[str] = set()

    # Each method defines `procedure`, and may override the next four.

    def procedure(self) -> Procedure[None]:
        """Yield the method's steps, and fill in the sheet from their answers."""
        raise NotImplementedError

    def equipment(self) -> list[tuple[str, str]]:
        """Return the id and the due date of everything whose certificate the job relies on."""
        listed = [(standard.id, standard.due) for standard in self.standards.values()]
        listed += [(probe.id, probe.due) for probe in self.probes.values()]
        if self.guard and self.transducer:
            listed.append((self.transducer.id, self.transducer.due))
        return listed

    def sheet_to_compute(self) -> dict[str, object]:
        """Return the JSON from which the result so far is computed."""
        return self.sheet.to_json()

    def extra_result_pages(self, where: Where, result: Result) -> list[Confirm]:
        """Return the method's own pages, for the crew to read before it signs."""
        return []

    @staticmethod
    def report_details(sheet: Sheet, result: Result) -> ReportDetails:
        """Return what the method adds to the preliminary report of a signed record."""
        return ReportDetails()

    @property
    def runs(self) -> Sequence[Run]:
        return self.sheet.run

    def result(self, runs: Sequence[Run] | None = None) -> Result:
        """Compute the result so far, or the result that other `runs` would give.

        The sheet goes through JSON, since only reading checks its limits and names its places.
        """
        other_runs = {} if runs is None else {"run": [run.to_json() for run in runs]}
        return compute(self.sheet_to_compute() | other_runs)

    def sheet_as_json(self) -> dict[str, object]:
        """Return the sheet so far, for a record."""
        # Reading replaced a steel's name by its coefficient. An unfinished record keeps the name.
        prover = self.prover.to_json() | {"expansion": self._expansion_as_ordered}
        return self.sheet.to_json() | {"prover": prover}

    def restartable(
        self,
        attempt: Callable[[], Procedure[T]],
        recover: Callable[[], Procedure[None]] | None = None,
    ) -> Procedure[T]:
        """Run `attempt`. Each time that the crew restarts it, run `recover` and begin again.

        A restart discards the attempt's answers and deviations. The journal keeps them.
        """
        earlier, answers = set(self.details.deviations), len(self.answered)
        while True:
            try:
                return (yield from attempt())
            except Restart:
                del self.answered[answers:]
                kept = earlier | self._lasting_deviations
                self.details.deviations = [text for text in self.details.deviations if text in kept]
            if recover:
                yield from recover()

    def must_ask(self, name: str, needed: bool) -> bool:
        """Whether to ask a step that only some typed values call for.

        A replay follows the journal in place of `needed`. Correcting a value therefore never
        changes which steps were asked.
        """
        return self.next_journaled_step == name if self.next_journaled_step else needed

    def note_correction(
        self, answered: AnsweredStep, old: object, new: object, time: str = ""
    ) -> None:
        """Add a corrected entry to the sheet, with its old and new answers."""
        step = answered.step
        correction = EntryCorrection(
            entry=f"{step.where.in_sentence.capitalize()}: {step.entry_name}",
            old=step.describe(old),
            new=step.describe(new),
            time=time,
        )
        self.details.corrections = [*self.details.corrections, correction]

    def note_deviation(self, text: str, lasting: bool = False) -> None:
        """Add a deviation that the core cannot tell from the sheet. The certificate prints it.

        A restart removes it again, unless it is `lasting`.
        """
        if lasting:
            self._lasting_deviations.add(text)
        if text not in self.details.deviations:
            self.details.deviations = [*self.details.deviations, text]

    def note_instrument(self, instrument: Instrument) -> None:
        """List an instrument on the sheet, unless it is there already."""
        if all(listed.id != instrument.id for listed in self.sheet.instrument):
            self.sheet.instrument = [*self.sheet.instrument, instrument]


class JobWithStandards(Job):
    """A job that measures its water in standards."""

    plan: TransferPlan

    @property
    def drops(self) -> list[Standard]:
        """The standard of each drop of a run, in order."""
        return [self.standards[name] for name in self.plan["drops"]]


class GravimetricJob(Job):
    """A job that weighs its water."""

    sheet: GravimetricSheet
    plan: GravimetricPlan

    def equipment(self) -> list[tuple[str, str]]:
        scale, weights = self.sheet.scale, [(each.id, each.due) for each in self.sheet.weight]
        return [*super().equipment(), (scale.id, scale.due), *weights]


def counted_runs(runs: Sequence[Run]) -> list[int]:
    """Return the indices of the runs that give the delivered volume since the scale last moved."""
    moved = max((n for n, run in enumerate(runs) if run.adjusted_reading), default=0)
    return [
        n
        for n, run in enumerate(runs)
        if n >= moved and not (run.excluded or run.adjusted_excluded or run.into_dry)
    ]


def division_of(vessel: Vessel) -> float:
    """Return the litres in one division of a vessel that is known to have a neck scale."""
    division = vessel.division_l
    assert division is not None
    return division


def neck_rounding(vessel: Vessel) -> Rounding:
    """Return a rounding that shows a volume in the neck's unit, to about a tenth of a division."""
    return Rounding(vessel.reading_unit, division_of(vessel) / 10, 1)
