"""The job and the plan of an LPG prover's calibration."""

from collections.abc import Sequence

from provercal_core.methods.lpg import (
    DEFAULT_REFERENCE_PRESSURE,
    SAME_PRESSURE_KPA,
    TEST_PRESSURE,
    PressureTest,
)
from provercal_core.schema import quantities
from provercal_core.schema.kinds import ChoiceKind, as_list, one_or_more
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.table import Table, declare, field, reported_field
from provercal_core.schema.vessels import BOTTOM_ZERO
from provercal_host.register.plans.common import common_plan
from provercal_host.register.plans.draft import OrderDraft
from provercal_host.register.plans.transfer import DROPS, PlannedDrops, plan_drops
from provercal_host.register.tables.copying import copy_as
from provercal_host.register.tables.jobs import ListedJob
from provercal_wire.plans import LpgPlan

_RUNS = 2


@declare
class PressureTestRequest(Table):
    """The pressures of an LPG job, by the prover's own gauge."""

    working_pressure: Quantity = field(TEST_PRESSURE)
    """Working pressure: From the prover's plate. The alarm sounds at this limit."""
    reference_pressure: Quantity = reported_field(TEST_PRESSURE, default=DEFAULT_REFERENCE_PRESSURE)
    """Reference pressure: The pressure at which the volume is stated. The controller shows
    pressures in this unit."""
    steps: Quantity | list[Quantity] | None = field(
        one_or_more(quantities.GAUGE_PRESSURE, 20), default=None
    )
    """Steps: The pressures of the series. The default is 0.5, 1, 1.5 and 2 times the reference
    pressure, up to the working pressure."""
    adjust: str = field(ChoiceKind("upper", "lower", "none"), default="upper")
    """Adjust: The scale that may be moved."""
    lower_neck_diameter: Quantity | None = field(quantities.DIAMETER, default=None)
    """Lower neck diameter: Turns an error into a move of the lower scale. It is needed if that is
    the scale to adjust."""


@declare
class LpgJob(ListedJob):
    """A job in which an LPG prover is filled by transfer, and then read under pressure."""

    RUN_KEY_NAMING_STANDARDS = "drops"

    drops: Sequence[PlannedDrops] = field(DROPS)
    """Drops: At most 15 in all. They must add up to within 2 % of the prover's nominal volume."""
    lpg: PressureTestRequest = field(PressureTestRequest)
    """Pressure test: The pressures, and the scale that may be moved."""

    def plan(self, draft: OrderDraft) -> LpgPlan:
        test, drops = self.lpg, plan_drops(draft, self.drops)
        working, reference = test.working_pressure.value, test.reference_pressure.value
        usual_steps = [kpa for half in range(5) if (kpa := reference * half / 2) <= working]
        steps = [each.value for each in as_list(test.steps)] or usual_steps
        if max(reference, *steps) > working:
            raise test.error("working_pressure", "is below the reference pressure or a step")
        if draft.transducer and draft.transducer.full_kpa < working:
            cause = "is beyond the transducer, which could give no alarm"
            raise test.error("working_pressure", cause)
        adjust = "none" if draft.is_check_standard else test.adjust
        if adjust == "lower" and test.lower_neck_diameter is None:
            raise test.missing("lower_neck_diameter")
        draft.prover.emptying = BOTTOM_ZERO
        draft.method_tables["lpg"] = copy_as(PressureTest, test)
        other_steps = {kpa for kpa in steps if min(kpa, abs(kpa - reference)) >= SAME_PRESSURE_KPA}
        return {
            **common_plan(draft, _RUNS),
            "drops": drops,
            "working_kpa": working,
            "reference_kpa": reference,
            "steps_kpa": sorted({0.0, reference} | other_steps),
            "pressure_unit": test.reference_pressure.unit.name,
            "adjust": adjust,
        }
