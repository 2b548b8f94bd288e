"""The steps that a procedure can ask of the crew. Each kind of step has its own type of answer.

    yield Confirm(...)             # the answer is not needed
    times = yield from Drain(...)  # mypy knows that this is a DrainAnswer

The journal stores each answer with its step's `name`. A replay checks it, so never change a name.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Generic, TypeAlias, TypeVar, cast

from provercal_core.results.air_limits import AirLimits
from provercal_core.rounding import Rounding
from provercal_core.units import CELSIUS, MASS, Unit
from provercal_firmware.answers import (
    AirAnswer,
    DrainAnswer,
    HoldAnswer,
    MassAnswer,
    PressureAnswer,
    ProbeAnswer,
    VentAnswer,
)
from provercal_wire.packs import Probe
from provercal_wire.plans import ScalePlan

T = TypeVar("T")
AnswerType = TypeVar("AnswerType")
OFF_SCALE = "off scale"  # the answer to a neck reading when no level shows


class Restart(Exception):
    """Thrown into a procedure when the crew restarts the part that `Where.restart` names."""


class Abandon(Exception):
    """Raised by a procedure, with the reason, when the crew chooses to end the job unfinished."""


class UnfitAnswer(Exception):
    """A questionnaire refuses its last answer. The crew reads why, and is asked again."""

    def __init__(self, title: str, text: str) -> None:
        super().__init__(title, text)
        self.title, self.text = title, text


class RigEvent(Enum):
    """What a step changes at the rig. Earlier steps can then no longer be redone."""

    WATER = "Water has moved."
    SCALE = "A scale was moved."
    PRESSURE = "The pressure was changed."
    FITTING = "A fitting was opened or closed."


@dataclass(frozen=True)
class Where:
    """A step's place in the job. The top of the screen shows `text`, such as "Run 2 › Empty"."""

    text: str
    restart: str = ""  # the part that the crew can restart from here, such as "run 2"
    spoiled_by_pause: bool = False  # after a long pause, this part must be restarted

    @property
    def in_sentence(self) -> str:
        """The place as a sentence has it: "run 2, empty"."""
        return self.text.replace(" › ", ", ").lower()

    @property
    def no_restart(self) -> "Where":
        """The same place, for a step that a restart must not undo or interrupt."""
        return Where(self.text)

    def then(self, part: str) -> "Where":
        """Return a place within this one."""
        return replace(self, text=f"{self.text} › {part}")


@dataclass(frozen=True)
class Answer:
    """What a prompt returns once the crew, or a sensor, has answered."""

    value: object


@dataclass(frozen=True)
class Step(Generic[AnswerType]):
    """One thing for the crew to do. `title` says what, and `text` adds any detail."""

    name: str
    where: Where
    title: str
    text: str = ""
    event: RigEvent | None = field(default=None, kw_only=True)
    # What the list of entries and the certificate call the answer. With it, it can be corrected.
    entry_name: str = field(default="", kw_only=True)
    # In a batch, the last prover's answer is carried over if its step had the very same words.
    once_per_batch: bool = field(default=False, kw_only=True)

    def __iter__(self) -> "Procedure[AnswerType]":
        """Let a procedure ask this step with `yield from`, and get an answer of the right type."""
        return cast(AnswerType, (yield self))

    def answer(self, value: AnswerType) -> Answer:
        """A prompt answers through this method, so that mypy checks the value's type."""
        return Answer(value)

    def describe(self, answer: AnswerType) -> str:
        """Return an answer as text for the screen, or "" if there is nothing to show."""
        return ""


AnyStep: TypeAlias = Step[Any]
# A generator that yields steps, is sent their answers, and returns a T.
Procedure: TypeAlias = Generator[AnyStep, object, T]


@dataclass(frozen=True)
class AnsweredStep:
    """A step with the answer that it got."""

    number: int  # of its entry in the journal
    step: AnyStep
    value: object

    @property
    def can_be_corrected(self) -> bool:
        return bool(self.step.entry_name) and self.value != OFF_SCALE


@dataclass(frozen=True)
class Confirm(Step[bool]):
    """The crew does or checks something, and presses OK. The answer is always True."""

    ok: str = "Done"  # the label of the OK key
    rows: tuple[tuple[str, str], ...] = ()
    alert: str = ""
    figure: tuple[str, str] = ("", "")  # a number to show large, and its unit


@dataclass(frozen=True, kw_only=True)
class Choose(Step[str]):
    """The crew picks an option, whose key is the answer. List the advised option first."""

    options: dict[str, str]  # each one's key and label
    automatic: bool = False  # the first option is taken after a few seconds with no key

    def describe(self, answer: str) -> str:
        return self.options.get(answer, "")


@dataclass(frozen=True, kw_only=True)
class Doubt(Choose):
    """A choice about something that looks wrong. `text` says why.

    The first option always checks or repeats it, and the second accepts it.
    """


@dataclass(frozen=True)
class Sides:
    """A question that gives a number its sign, such as "Above or below zero?"."""

    question: str
    positive: str
    negative: str
    division: float = 0.0  # in the number's unit, if it is read on a scale


@dataclass(frozen=True, kw_only=True)
class Enter(Step[str]):
    """The crew types a number. The answer is its digits, with any minus sign."""

    unit: str
    possible: tuple[float, float]  # a number outside this range is refused
    usual: tuple[float, float] | None = None  # a number outside this range must be confirmed
    why_unusual: str = ""  # shown in place of the usual range, where that would bias the reading
    sides: Sides | None = None  # asked in place of a typed sign
    may_be_off_scale: bool = False  # the answer may then be OFF_SCALE

    def describe(self, answer: str) -> str:
        if answer == OFF_SCALE:
            return "No level showed"
        plus = "+" if self.sides and float(answer) > 0 else ""
        return f"{plus}{answer} {self.unit}"


@dataclass(frozen=True, kw_only=True)
class EnterText(Step[str]):
    """The crew types a text, which is the answer."""

    if_empty: str = ""  # the option that confirms an empty text; without it, one is refused
    in_letters: bool = False  # whether the keypad starts with letters or with digits
    longest: int = 20

    def describe(self, answer: str) -> str:
        return answer or "none"


@dataclass(frozen=True, kw_only=True)
class Settle(Step[list[ProbeAnswer] | None]):
    """Takes each probe's temperature once it has settled. None means that the crew will type it."""

    probes: tuple[Probe, ...]
    unit: Unit = CELSIUS  # in which it is shown
    is_probe_check: bool = False  # any temperature is then taken, and none can be typed

    def describe(self, answer: list[ProbeAnswer] | None) -> str:
        values = [f"{self.unit.from_base(each['celsius']):.2f}" for each in answer or ()]
        return f"{', '.join(values)} {self.unit.symbol}" if values else ""


@dataclass(frozen=True)
class ReadAir(Step[AirAnswer]):
    """Reads the air sensors."""

    unit: Unit = CELSIUS  # in which the temperature is shown
    automatic: bool = False  # no key is needed if every sensor works and the air is in `limits`
    limits: AirLimits | None = None

    def describe(self, answer: AirAnswer) -> str:
        celsius = answer.get("celsius")
        return "" if celsius is None else f"{self.unit.from_base(celsius):.1f} {self.unit.symbol}"


@dataclass(frozen=True, kw_only=True)
class Drain(Step[DrainAnswer]):
    """The crew empties a vessel, and the controller times its drain."""

    seconds: float  # the vessel's drain time
    flow_end: str = "when the main flow stops"  # tells the crew when the clock starts
    waiting: str = "Let it drain"  # the title while the clock runs
    closing: str = "Close the valve"  # the title once the time is up
    after_closing: str = ""  # the text under that title
    event: RigEvent | None = RigEvent.WATER
    pour: bool = False  # the vessel is poured out by hand
    keyed_start: bool = False  # a key marks the start of the flow, for the total time
    passes_flow_switch: bool = False  # the water runs down the hose that has the switch
    may_end_at_signal: bool = False  # if a key started the clock, no key need confirm the closing
    needs_no_closing_key: bool = False  # the same, whatever started the clock


@dataclass(frozen=True, kw_only=True)
class Pressurise(Step[PressureAnswer]):
    """The crew brings the prover's gauge to a pressure."""

    kpa: float
    label: str  # the pressure, as the screen shows it
    trim: bool = False  # this is the fine setting, after the gas has settled
    event: RigEvent | None = RigEvent.PRESSURE


@dataclass(frozen=True)
class HoldPressure(Step[HoldAnswer]):
    """Waits for the pressure to settle with the valves closed."""


@dataclass(frozen=True)
class Vent(Step[VentAnswer]):
    """The crew vents the prover. It cannot be answered while there is pressure."""

    zeroing: bool = False  # the transducer's own offset is not yet known
    event: RigEvent | None = field(default=RigEvent.PRESSURE, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Weigh(Step[MassAnswer | None]):
    """Takes the scale's reading once it has settled. None means that the crew will type it."""

    scale: ScalePlan
    # The next three are what the last span check of load cells found.
    zero_kg: float = 0.0
    span: float = 1.0
    epoch: str = ""
    zeroing: bool = False  # the zero is not yet known, so no reading counts as an overload

    def describe(self, answer: MassAnswer | None) -> str:
        if not answer or "kg" not in answer:
            return ""
        unit = MASS.named(self.scale["unit"])
        return Rounding(unit, self.scale["division_kg"], 1).text(answer["kg"])


@dataclass(frozen=True, kw_only=True)
class Sign(Step[bool]):
    """The crew reads every page of the result, and signs. Later steps cannot change the record."""

    # The pages are made when they are shown, since a pause or an alarm at this step belongs there.
    pages: Callable[[], list[Confirm]] = field(compare=False)
