"""The recall list: when each customer's prover is due again, and whom to tell.

`matching.py` pairs the register's provers with the archive's records. `tables.py` has the layout.
"""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from provercal_core import units
from provercal_core.errors import quoted
from provercal_core.rounding import trimmed
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.archive.summaries import match_key
from provercal_host.errors import Refusal
from provercal_host.lab_file.intervals import months_in, months_later
from provercal_host.recall.matching import KnownProver, known_provers
from provercal_host.register import Register

OVERDUE, SOON = "overdue", "due soon"


@dataclass(kw_only=True)
class Recall:
    """One prover on the recall list. Dates are in ISO form. What is not known is empty."""

    customer: str  # its name
    trailer: str = ""
    compartment: str = ""
    prover: str
    nominal: str
    last_calibrated: str = ""
    record: str = ""  # of that calibration
    certificate: str = ""  # the one in force for that record
    interval: str
    due: str
    state: str  # "" if it is not due yet
    in_register: bool
    contact: str = ""
    phone: str = ""
    email: str = ""
    address: str = ""


def due_state(due: str, today: date, within_days: int) -> str:
    """Return OVERDUE, SOON, or "" for a later date or none."""
    if not due or due > (today + timedelta(within_days)).isoformat():
        return ""
    return OVERDUE if due < today.isoformat() else SOON


def recall_list(
    register: Register,
    archive: Archive | None,
    today: date,
    within_days: int,
    *,
    customer: str = "",
    with_those_not_due: bool = False,
) -> list[Recall]:
    """The provers that are due, by customer, trailer and compartment.

    `customer` is an id or a name. Raises Refusal if neither the register nor the archive has it.
    """
    provers = known_provers(register, archive, today)
    if customer:
        wanted = register.references.customer_key(customer)
        provers = [each for each in provers if each.owner_key == wanted]
        if not (provers or register.customer(customer)):
            raise Refusal(f"{quoted(customer)} is no customer in the register or the archive")
    found = []
    for prover in provers:
        interval = _interval_of(prover, register)
        due = _due_date(prover, interval)
        state = due_state(due, today, within_days)
        if state or (with_those_not_due and (due or months_in(interval))):
            found.append(_recall(prover, interval, due, state, register, archive))
    return sorted(found, key=_position)


def _interval_of(prover: KnownProver, register: Register) -> str:
    """The prover's own interval, or else its customer's, or else the lab's."""
    own = prover.listed.interval if prover.listed else ""
    if own or prover.is_the_labs:
        return own
    customer = register.customer(prover.owner)
    return (customer.interval if customer else "") or register.lab_file.recall.interval


def _due_date(prover: KnownProver, interval: str) -> str:
    """The later of the register's date and the one that follows from the last calibration."""
    stated = prover.listed.due[:10] if prover.listed else ""
    if prover.newest is None:
        return stated
    if months := months_in(interval):
        return max(stated, str(months_later(date.fromisoformat(prover.newest.date), months)))
    return stated if stated > prover.newest.date else ""  # that calibration met the date


def _recall(
    prover: KnownProver,
    interval: str,
    due: str,
    state: str,
    register: Register,
    archive: Archive | None,
) -> Recall:
    listed, newest, customer = prover.listed, prover.newest, register.customer(prover.owner)
    if listed:
        serial, nominal = listed.id, trimmed(listed.nominal.value, listed.unit)
    else:
        assert newest is not None
        serial, nominal = newest.prover, trimmed(newest.nominal_l, units.VOLUME.named(newest.unit))
    recall = Recall(
        customer=customer.name if customer else prover.owner,
        prover=serial,
        nominal=nominal,
        interval=interval,
        due=due,
        state=state,
        in_register=listed is not None,
    )
    if customer:
        recall.contact, recall.phone = customer.contact, customer.phone
        recall.email, recall.address = customer.email, customer.address
    if listed:
        recall.trailer, recall.compartment = listed.trailer, listed.compartment
    if newest and archive:
        recall.last_calibrated, recall.record = newest.date, newest.name
        issued = archive.certificates.of_record(newest.name)
        recall.certificate = ", ".join(each.number for each in issued if not each.replaced_by)
        if not listed and archive.has_key(newest.name, "trailer"):
            sheet = archive.record(newest.name).sheet
            recall.trailer = text_at(sheet, "prover", "trailer")
            recall.compartment = text_at(sheet, "prover", "compartment")
    return recall


def _position(recall: Recall) -> tuple[object, ...]:
    """Provers without a customer come last, and so do a customer's that are on no trailer."""
    places = map(_natural_order, (recall.trailer, recall.compartment, recall.prover))
    return not recall.customer, match_key(recall.customer), not recall.trailer, *places


def _natural_order(text: str) -> str:
    """A key that sorts M-2 before M-10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), match_key(text))
