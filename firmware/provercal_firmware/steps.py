"""What a procedure can ask for. It yields a step, and is sent that step's answer.

Answers are journaled, so each is plain JSON. A step's `name` is checked on replay: keep it stable.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, TypeAlias, TypeVar

from provercal_core.rounding import Rounding
from provercal_core.units import CELSIUS, MASS, Unit
from provercal_wire.packs import Probe, Transducer
from provercal_wire.plans import ScalePlan

T = TypeVar("T")
Procedure: TypeAlias = Generator["Step", Any, T]
OFF_SCALE = "off scale"  # the answer to a reading that cannot be made


class Restart(Exception):
    """Thrown into a procedure when the crew restarts the part that `Where.restart` names."""


class Abandon(Exception):
    """Raised by a procedure, with the reason, when the crew chooses to end the job unfinished."""


class Event(Enum):
    """What a step changes at the rig. Nothing that was answered before it can be done again."""

    WATER = "Water has moved."
    SCALE = "A scale was moved."
    PRESSURE = "The pressure was changed."
    FITTING = "A fitting was opened or closed."


@dataclass(frozen=True)
class Where:
    text: str
    restart: str = ""  # such as "run 2", within a part that can be restarted
    spoiled_by_pause: bool = False  # after a long pause the crew may not go on with this part

    @property
    def plain(self) -> str:
        """For a sentence."""
        return self.text.replace(" › ", ", ").lower()

    @property
    def no_restart(self) -> "Where":
        """The same place, for a step that a restart must not undo or interrupt."""
        return Where(self.text)

    def then(self, part: str) -> "Where":
        return replace(self, text=f"{self.text} › {part}")


@dataclass(frozen=True)
class PressureGuard:
    """What the controller must watch for, whichever step a job with pressure is at."""

    transducer: Transducer | None
    working_kpa: float
    unit: Unit
    zero_kpa: float = 0.0
    is_open: bool = False  # its steps open fittings, so none is shown unless it is vented


@dataclass(frozen=True)
class HeldPressure:
    """The pressure at which the steps now being asked must be done."""

    kpa: float  # by the prover's gauge
    label: str
    sensed_kpa: float | None  # what the transducer read when the gauge was set


@dataclass(frozen=True)
class Step:
    """`title` is the one thing to do now, and `text` the little more that must be said."""

    name: str
    where: Where
    title: str
    text: str = ""
    event: Event | None = field(default=None, kw_only=True)
    # Names an entry in the job's list and on the certificate. Only a step with one is corrected.
    entry: str = field(default="", kw_only=True)

    def wording(self, answer: Any) -> str:
        """An answer as the crew would say it, or "" where there is nothing to say."""
        return ""


@dataclass(frozen=True)
class Answered:
    number: int  # of its entry in the journal
    step: Step
    value: Any

    @property
    def is_entry(self) -> bool:
        return bool(self.step.entry) and self.value != OFF_SCALE


@dataclass(frozen=True)
class Confirm(Step):
    """Answer: True."""

    ok: str = "Done"
    rows: tuple[tuple[str, str], ...] = ()
    alert: str = ""
    figure: tuple[str, str] = ("", "")  # a number to show large, and its unit


@dataclass(frozen=True, kw_only=True)
class Choose(Step):
    """Answer: the key of an option. List the advised one first."""

    options: dict[str, str]

    def wording(self, answer: Any) -> str:
        return self.options.get(answer, "")


@dataclass(frozen=True, kw_only=True)
class Doubt(Choose):
    """`text` says why. On every doubt, key 1 checks or does it again, and key 2 accepts it."""


@dataclass(frozen=True)
class Sides:
    """The two ways that a signed entry can go. The crew picks one; it never types a sign."""

    question: str
    positive: str
    negative: str
    division: float = 0.0  # in the entry's unit, if it is read on a scale


@dataclass(frozen=True, kw_only=True)
class Enter(Step):
    """Answer: the number's digits, with any minus sign. Outside `usual` it is doubted."""

    unit: str
    possible: tuple[float, float]
    usual: tuple[float, float] | None = None
    why_unusual: str = ""  # where the usual range must not be shown
    sides: Sides | None = None
    may_be_off_scale: bool = False  # the answer may then be OFF_SCALE

    def wording(self, answer: Any) -> str:
        if answer == OFF_SCALE:
            return "No level showed"
        plus = "+" if self.sides and float(answer) > 0 else ""
        return f"{plus}{answer} {self.unit}"


@dataclass(frozen=True, kw_only=True)
class EnterText(Step):
    """Answer: the text, which may be empty only where `none` says what that means."""

    none: str = ""
    in_letters: bool = False  # how the keypad starts
    longest: int = 20

    def wording(self, answer: Any) -> str:
        return str(answer) or "none"


@dataclass(frozen=True, kw_only=True)
class Settle(Step):
    """Answer: {"celsius", "ohms", "die_celsius"} for each probe, or None to type instead."""

    probes: tuple[Probe, ...]
    unit: Unit = CELSIUS  # in which it is shown
    checking: bool = False  # the probe itself is under test: any temperature, and no typing

    def wording(self, answer: Any) -> str:
        values = [f"{self.unit.from_base(each['celsius']):.2f}" for each in answer or ()]
        return f"{', '.join(values)} {self.unit.symbol}" if values else ""


@dataclass(frozen=True)
class ReadAir(Step):
    """Answer: "time", and whichever of "celsius", "percent" and "hpa" the sensors gave."""

    unit: Unit = CELSIUS  # in which its temperature is shown

    def wording(self, answer: Any) -> str:
        celsius = answer.get("celsius")
        return "" if celsius is None else f"{self.unit.from_base(celsius):.1f} {self.unit.symbol}"


@dataclass(frozen=True, kw_only=True)
class Drain(Step):
    """Empties a vessel.

    Answer: "drain_s" and "started_by"; "total_s" if the start of the flow was seen; "pour_s" for a
    pour; "at_signal" if the closing was not confirmed. "wet_s" if the switch stayed wet
    after the key. Empty if the drain could not be timed.
    """

    seconds: float
    flow_end: str = "when the main flow stops"
    waiting: str = "Let it drain"
    closing: str = "Close the valve"
    after: str = ""
    event: Event | None = Event.WATER
    pour: bool = False
    keyed_start: bool = False  # a key marks the start of the flow, for the total time
    past_the_switch: bool = False  # it runs down the hose that has the flow switch
    two_presses: bool = False  # started by key, it may end at the signal without a press


@dataclass(frozen=True, kw_only=True)
class Pressurise(Step):
    """Answer: the transducer's "kpa", if it works."""

    kpa: float
    label: str
    trim: bool = False
    event: Event | None = Event.PRESSURE


@dataclass(frozen=True)
class HoldPressure(Step):
    """Answer: a "state" of "settled", "falling", "restless" or, with no transducer, "unwatched"."""


@dataclass(frozen=True)
class Vent(Step):
    """Answer: "by" the "transducer", with its "kpa", or by the "gauge"."""

    zeroing: bool = False  # the transducer's own offset is not yet known
    event: Event | None = field(default=Event.PRESSURE, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Weigh(Step):
    """Answer: the settled "kg" and its "epoch"; "stale" if that is not this one; None to type."""

    scale: ScalePlan
    zero_kg: float = 0.0  # these are what the last span check of load cells found
    span: float = 1.0
    epoch: str = ""
    zeroing: bool = False

    def wording(self, answer: Any) -> str:
        if not answer or "kg" not in answer:
            return ""
        unit = MASS.named(self.scale["unit"])
        return Rounding(unit, self.scale["division_kg"], 1).text(answer["kg"])


@dataclass(frozen=True, kw_only=True)
class Sign(Step):
    """Answer: True, once every page was seen. Later steps cannot change the record."""

    # Made when they are shown, since a pause or an alarm at this very step belongs on them.
    pages: Callable[[], list[Confirm]] = field(compare=False)
