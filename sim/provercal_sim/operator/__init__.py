"""A scripted technician, who reads the screen, works the rig and answers on the keypad.

The operator knows only what the screen says and what an eye could see. The first of `RULES` that
matches a screen decides what the operator does there.
"""

from provercal_sim.operator import (
    batch_rules,
    dialog_rules,
    pressure_rules,
    transfer_rules,
    weighing_rules,
)
from provercal_sim.operator.scripted_operator import Operator, ScreenRule

RULES = (
    *dialog_rules.REPORT_RULES,
    *batch_rules.RULES,
    *pressure_rules.RULES,
    *weighing_rules.RULES,
    *transfer_rules.RULES,
    *dialog_rules.RULES,
)

__all__ = ["RULES", "Operator", "ScreenRule"]
