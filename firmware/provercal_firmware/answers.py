"""The answers that have keys. `steps.py` says which step gives each.

Answers are stored in journals as JSON, so a key must never be renamed.
"""

from typing import Literal, NotRequired, TypeAlias, TypedDict

# "unwatched" means that no transducer could tell.
HoldState: TypeAlias = Literal["settled", "falling", "restless", "unwatched"]


class ProbeAnswer(TypedDict):
    """One probe's settled temperature. The other keys are only kept for the record."""

    celsius: float
    ohms: NotRequired[float]
    die_celsius: NotRequired[float]  # of the converter chip


class AirValues(TypedDict, total=False):
    """What the air sensors gave. A key is missing if its sensor is absent or has failed."""

    celsius: float
    percent: float  # relative humidity
    hpa: float


class AirAnswer(AirValues):
    """The air, and when it was observed."""

    time: str  # "" if the controller has no working clock


class DrainAnswer(TypedDict, total=False):
    """The times of one emptying. It has no keys if the drain was interrupted and not timed."""

    drain_s: float  # from the end of the main flow to the closing of the valve
    started_by: Literal["key", "switch"]  # what started the drain clock
    total_s: float  # from the start of the flow, if that was seen
    wet_s: float  # how long the flow switch stayed wet after the key, if that was long
    pour_s: float  # of a hand-held measure
    at_signal: bool  # True if no key confirmed the closing


class PressureAnswer(TypedDict, total=False):
    """The pressure at the transducer, if there is one that works."""

    kpa: float


class VentAnswer(PressureAnswer):
    """What showed that the prover is vented."""

    by: Literal["transducer", "gauge"]


class HoldAnswer(TypedDict):
    """What the pressure did while the valves were closed."""

    state: HoldState
    fall_kpa_per_min: NotRequired[float]


class MassAnswer(TypedDict, total=False):
    """A settled mass with its epoch, or else only `stale`."""

    kg: float
    epoch: str  # changes whenever the load cells restart
    stale: bool  # True if the load cells have restarted since their span was checked
