"""A scripted technician, who reads the screen, looks at the rig and answers on the keypad."""

from provercal_sim.operator import dialog_rules, pressure_rules, transfer_rules, weighing_rules
from provercal_sim.operator.scripted_operator import Operator, ScreenRule

SCRIPT = (
    *dialog_rules.REPORTS,
    *pressure_rules.SCRIPT,
    *weighing_rules.SCRIPT,
    *transfer_rules.SCRIPT,
    *dialog_rules.SCRIPT,
)

__all__ = ["SCRIPT", "Operator", "ScreenRule"]
