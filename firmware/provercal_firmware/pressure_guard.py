"""What a procedure with pressure tells the main loop, which then keeps the prover safe."""

from dataclasses import dataclass

from provercal_core.units import Unit
from provercal_wire.packs import Transducer


@dataclass(frozen=True)
class PressureGuard:
    """The limits that the controller watches at every step of a job with pressure."""

    transducer: Transducer | None
    working_kpa: float  # the alarm sounds above this
    unit: Unit  # in which pressures are shown
    zero_kpa: float = 0.0  # what the transducer read with the prover vented
    is_open: bool = False  # fittings are open, so no step is shown until the prover is vented


@dataclass(frozen=True)
class HeldPressure:
    """The pressure at which the current steps must be done."""

    kpa: float  # by the prover's gauge
    label: str  # the same, as the screen shows it
    sensed_kpa: float | None  # what the transducer read when the gauge was set
