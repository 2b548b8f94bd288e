"""Mistakes that mypy must find. `make lint` fails if one of these ignores is not needed."""

from provercal_core import compute, units
from provercal_core.methods.transfer import Drop
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.sheet import Sheet
from provercal_firmware.steps import Drain, Procedure
from provercal_wire.plans import TransferPlan


def in_a_result(sheet: dict[str, object]) -> None:
    result = compute(sheet)
    print(result["delivered"]["volume_l"])  # type: ignore[typeddict-item]
    print(result["checks"]["f-test"])  # type: ignore[index]
    print(result["conformity"] == "passed")  # type: ignore[comparison-overlap]


def in_a_sheet(sheet: Sheet) -> None:
    print(sheet.run[0].temprature)  # type: ignore[attr-defined]
    print(sheet.job.air.humidity)  # type: ignore[union-attr]
    Drop(standard="S-1", temperature="20 degC")  # type: ignore[arg-type]
    Drop(temperature=Quantity.of("20", units.CELSIUS))  # type: ignore[call-arg]


def in_a_plan(plan: TransferPlan) -> None:
    print(plan["drop"])  # type: ignore[typeddict-item]


def in_a_procedure(step: Drain) -> Procedure[None]:
    times = yield from step
    print(times["drain_seconds"])  # type: ignore[typeddict-item]


def in_a_prompt(step: Drain) -> None:
    step.answer("30.0")  # type: ignore[arg-type]
    step.answer({"drain_s": "30.0"})  # type: ignore[typeddict-item]
