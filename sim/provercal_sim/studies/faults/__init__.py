"""The faults that can be injected into a job, by name. The seed decides when and how badly."""

from provercal_sim.studies.faults import (
    crew_mistakes,
    journal_decay,
    link,
    power_and_disk,
    pressure,
    sensors,
    wandering,
)
from provercal_sim.studies.faults.context import Fault, FaultContext, FaultNotApplicable

FAULTS = (
    power_and_disk.FAULTS
    | sensors.FAULTS
    | crew_mistakes.FAULTS
    | link.FAULTS
    | journal_decay.FAULTS
)
FAULTS |= pressure.FAULTS | wandering.FAULTS

__all__ = ["FAULTS", "Fault", "FaultContext", "FaultNotApplicable"]
