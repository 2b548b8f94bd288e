"""A scripted technician, who reads the screen, looks at the rig and answers on the keypad."""

from provercal_sim.operator import pressurising, talking, transferring, weighing
from provercal_sim.operator.person import Cue, Operator

SCRIPT = (
    *talking.REPORTS,
    *pressurising.SCRIPT,
    *weighing.SCRIPT,
    *transferring.SCRIPT,
    *talking.SCRIPT,
)

__all__ = ["SCRIPT", "Cue", "Operator"]
