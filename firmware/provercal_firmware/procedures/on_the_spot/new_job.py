"""Makes a transfer or LPG job for a prover that the office has not listed."""

from provercal_core import SheetError
from provercal_core.calculation import read_sheet
from provercal_core.rounding import trimmed
from provercal_core.schema.job import SIMPLE_ACCEPTANCE, JobDetails
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import BOTTOM_ZERO, Prover, Standard
from provercal_firmware.procedures.on_the_spot import NEW_JOB, UNLISTED, nameplate
from provercal_firmware.procedures.on_the_spot.drops import choose_drops
from provercal_firmware.procedures.on_the_spot.neck_check import plan_neck
from provercal_firmware.procedures.on_the_spot.pressures import plan_pressures
from provercal_firmware.steps import Choose, Confirm, EnterText, Procedure, UnfitAnswer
from provercal_wire import json_bytes
from provercal_wire.drop_mixes import mix_text
from provercal_wire.packs import Order, Pack, is_similar
from provercal_wire.plans import TransferPlan

_TRANSFER, _LPG = "transfer", "lpg"
_METHODS = {_TRANSFER: "An open prover or measure", _LPG: "An LPG prover"}
_PLACES = {"field": "In the field", "laboratory": "In the laboratory"}
_RUNS = 2


def new_job(pack: Pack, job_id: str) -> Procedure[Order]:
    """Ask all that the office would have listed. The job itself then asks for the operator."""
    standards = [read_alone(Standard, each) for each in pack.standards]
    method = yield from Choose("new-method", NEW_JOB, "What is it?", options=_METHODS)
    serial = yield from EnterText("new-id", NEW_JOB, "The prover's serial", "As on its plate.")
    nominal = yield from nameplate.nominal_volume()
    drops = yield from choose_drops(standards, nominal)
    emptying = BOTTOM_ZERO if method == _LPG else ""
    prover = yield from nameplate.rest_of_the_plate(serial, nominal, emptying)
    sheet = pack.template | {"method": method, "prover": prover.to_json()}
    plan = TransferPlan(drops=[each.id for each in drops], runs=_RUNS, fixed_scale=method == _LPG)
    used = set(plan["drops"])
    if neck := (yield from plan_neck(prover, standards)):
        plan["neck"] = neck
        used |= {neck["standard"]} if "standard" in neck else set()
    if method == _LPG:
        plan, test = yield from plan_pressures(plan, pack.transducer)
        sheet[_LPG] = test.to_json()
    details = yield from _details(pack, job_id)
    sheet["job"] = details.to_json()
    if (method, details.place) == (_TRANSFER, "field"):  # the charts in a pack are of these alone
        sheet["uncertainty"] = _charted_uncertainty(pack, prover)
    order = Order(job_id, sheet, sorted(used), plan)
    _refuse_if_unreadable(order, pack)
    rows = (
        ("Prover", serial),
        ("Nominal", trimmed(nominal.value, nominal.unit)),
        ("Drops", mix_text([each.id for each in drops])),
    )
    text = f"For {details.customer}." if details.customer else ""
    yield Confirm("new-summary", NEW_JOB, "Start this job?", text, ok="Start", rows=rows)
    return order


def _details(pack: Pack, job_id: str) -> Procedure[JobDetails]:
    """Ask for the customer and the place. A listed customer brings its decision rule."""
    details = JobDetails(id=job_id, deviations=[UNLISTED])
    listed = {str(number): each for number, each in enumerate(pack.customers)}
    options = {
        key: each.name + "\nSimple acceptance" * (each.decision_rule == SIMPLE_ACCEPTANCE)
        for key, each in listed.items()
    }
    options = {"typed": "Type a name", "none": "No customer"} | options
    choice = yield from Choose("new-customer", NEW_JOB, "Who is the customer?", options=options)
    if customer := listed.get(choice):
        details.customer, details.decision_rule = customer.name, customer.decision_rule
        if customer.address:
            details.customer_address = customer.address
    elif choice == "typed":
        details.customer = yield from EnterText(
            "new-customer-name", NEW_JOB, "The customer's name", in_letters=True, longest=60
        )
    details.place = yield from Choose("new-place", NEW_JOB, "Where are you?", options=_PLACES)
    return details


def _charted_uncertainty(pack: Pack, prover: Prover) -> dict[str, object]:
    stated: dict[str, object] = dict(json_bytes.take(pack.template, "uncertainty", dict))
    for chart in pack.charted:
        if is_similar(chart["nominal_l"], prover.nominal.value):
            stated |= chart["uncertainty"]
    return stated


def _refuse_if_unreadable(order: Order, pack: Pack) -> None:
    """Catch a sheet that the core refuses now, while BACK can still mend it."""
    try:
        read_sheet(order.sheet | {"standard": pack.for_job(order).standards, "run": []})
    except SheetError as error:
        text = f"{error.place}: {error.cause_without_hint}"[:140]
        raise UnfitAnswer("That job cannot start", text) from None
