"""What goes wrong in the field, by name. The seed decides when, and how badly."""

from provercal_sim.faults import link, people, power, pressure, sensors, storage, wandering
from provercal_sim.faults.scene import Fault, NoOccasion, Scene

FAULTS = power.FAULTS | sensors.FAULTS | people.FAULTS | link.FAULTS | storage.FAULTS
FAULTS |= pressure.FAULTS | wandering.FAULTS

__all__ = ["FAULTS", "Fault", "NoOccasion", "Scene"]
