"""Pairs each prover that the lab knows of with its newest calibration in the archive.

Serial numbers repeat, so a prover is told by its serial number, its owner and its size together.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cache

from provercal_core.results.checks import is_plausible
from provercal_host.archive import Archive
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.lab_file.people_and_provers import ListedProver
from provercal_host.register import Register


@dataclass
class KnownProver:
    """A prover in the register, in the archive, or in both."""

    owner: str  # a customer's id or name, or ""
    owner_key: str  # the same for every way to write the owner
    nominal_l: float
    listed: ListedProver | None = None
    newest: RecordSummary | None = None
    is_the_labs: bool = False  # a standard or a check standard, which takes no default interval

    def is_of_size(self, nominal_l: float) -> bool:
        return is_plausible(nominal_l, self.nominal_l)


def known_provers(register: Register, archive: Archive | None, today: date) -> list[KnownProver]:
    """Every prover but those that are retired, or whose customer is."""
    lab, key_of = register.lab_file, cache(register.references.customer_key)
    by_serial: dict[str, list[KnownProver]] = defaultdict(list)
    for listed in lab.prover:
        known = KnownProver(listed.customer, key_of(listed.customer), listed.nominal.value, listed)
        by_serial[match_key(listed.id)].append(known)
    # A record with a date in the future is mistyped, and must not put off a recall.
    for record in archive.summaries.newest_calibrations(today.isoformat()) if archive else ():
        _add_record(by_serial[match_key(record.prover)], record, key_of(record.customer))
    own_serials = {match_key(each.id) for each in lab.standard}
    own_serials |= {match_key(each.prover) for each in lab.check_standard}
    retired = {key_of(each.id) for each in lab.customer if each.retired}
    found = []
    for serial, namesakes in by_serial.items():
        for each in namesakes:
            each.is_the_labs = serial in own_serials and each.owner_key in (
                "",
                key_of(lab.lab.name),
            )
        found += _with_owners_from_records(namesakes)
    return [
        each
        for each in found
        if each.owner_key not in retired and not (each.listed and each.listed.retired)
    ]


def _add_record(namesakes: list[KnownProver], record: RecordSummary, owner_key: str) -> None:
    """Give a record to its prover, or start a new one. The records come oldest first."""
    for each in namesakes:
        if each.owner_key == owner_key and each.is_of_size(record.nominal_l):
            each.newest = record
            return
    namesakes.append(KnownProver(record.customer, owner_key, record.nominal_l, newest=record))


def _with_owners_from_records(namesakes: list[KnownProver]) -> list[KnownProver]:
    """Join a listed prover that names no owner with the records of its only possible owner."""
    listed = next((each for each in namesakes if each.listed and not each.owner_key), None)
    if listed is None:
        return namesakes
    alike = [
        each
        for each in namesakes
        if not each.listed and each.is_the_labs == listed.is_the_labs
        if listed.is_of_size(each.nominal_l)
    ]
    if len(alike) != 1:
        return namesakes
    (owned,) = alike
    records = [each for each in (listed.newest, owned.newest) if each]
    owned.listed, owned.newest = listed.listed, max(records, key=lambda each: each.date)
    return [each for each in namesakes if each is not listed]
