"""Adds a prover to a job: the same kind as the last one, with its own serial number."""

from collections.abc import Callable

from provercal_core.rounding import trimmed
from provercal_core.schema.table import read_alone
from provercal_core.schema.vessels import Prover
from provercal_firmware.procedures import job_class
from provercal_firmware.procedures.job import division_of
from provercal_firmware.procedures.on_the_spot import UNLISTED
from provercal_firmware.steps import EnterText, Procedure, UnfitAnswer, Where
from provercal_wire import json_bytes
from provercal_wire.packs import Order, Pack, order_id

# What is true of one prover alone, and so is not copied.
_OWN_KEYS = ("id", "markings", "condition", "trailer", "compartment")
_ADDED = "The prover was added on site, with the details of another prover of its job."


def is_possible(last: Order, pack: Pack) -> bool:
    """Whether the method allows it, and the pack still has the order's standards."""
    in_pack = {each["id"] for each in pack.standards}
    return job_class(last).STARTS_ON_THE_SPOT and in_pack.issuperset(last.standards)


def new_order(last: Order, why_taken: Callable[[str], str]) -> Procedure[Order]:
    """Ask for the serial. `why_taken` says why a serial cannot be used, or gives ""."""
    prover = json_bytes.take(last.sheet, "prover", dict)
    plate = read_alone(Prover, prover)
    nominal = trimmed(plate.nominal.value, plate.unit)
    division = trimmed(division_of(plate), plate.reading_unit)
    text = f"Its plate must match: {nominal}, with divisions of {division}."
    serial = yield from EnterText("added-id", Where("Add a prover"), "Its serial number", text)
    if why := why_taken(serial):
        raise UnfitAnswer("That serial is taken", why)
    details = json_bytes.take(last.sheet, "job", dict)
    deviations = details.get("deviations", [])
    if UNLISTED not in deviations and _ADDED not in deviations:
        deviations = [*deviations, _ADDED]
    sheet = last.sheet | {
        "prover": {"id": serial} | {k: v for k, v in prover.items() if k not in _OWN_KEYS},
        "job": details | {"deviations": deviations},
    }
    return Order(order_id(last.job, serial), sheet, last.standards, last.plan, batch=last.job)
