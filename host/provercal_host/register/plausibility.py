"""Finds values in the lab file that are valid, but are more likely a slip than true.

They are warned of and not refused, since a certificate may really say so.
"""

from collections.abc import Iterator
from datetime import date

from provercal_core.rounding import significant
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import Standard
from provercal_host.lab_file.equipment import ListedEquipment, ListedSensor, ListedWeight
from provercal_host.lab_file.intervals import months_later
from provercal_host.lab_file.people_and_provers import ListedProver
from provercal_host.lab_file.retired import in_use
from provercal_host.lab_file.top_level import LabFile
from provercal_host.register.mistakes import MOST_MISTAKES

_FURTHEST_YEARS = 20  # of a due date, from today
_USUAL_K = 1.6, 4.6  # from 90 % coverage, to 95.45 % with two degrees of freedom


def implausible_values(lab: LabFile, today: date) -> list[str]:
    """A sentence for each doubtful value of an entry that is in use."""
    found = [*_shares(lab), *_coverage_factors(lab), *_due_dates(lab, today)]
    more = len(found) - MOST_MISTAKES
    return found[:MOST_MISTAKES] + [f"{more} more values are unusual."] * (more > 0)


def _shares(lab: LabFile) -> Iterator[str]:
    """Each value is held against the size of its entry. The limits are in per cent."""
    for standard in in_use(lab.standard):
        volume, expanded = standard.volume.value, standard.litres(standard.expanded_uncertainty)
        yield from _share(standard, "expanded_uncertainty", expanded / volume, 1e-4, 0.2)
        if standard.drift:
            yield from _share(standard, "drift", standard.drift.value / volume, 0, 0.2)
    for prover in in_use(lab.prover):
        for key, litres in (("tolerance", prover.tolerance_l), ("division", prover.division_l)):
            if litres:
                yield from _share(prover, key, litres / prover.nominal.value, 1e-3, 2)
    for weight in in_use(lab.weight):
        share = weight.expanded_uncertainty.value / weight.mass.value
        yield from _share(weight, "expanded_uncertainty", share, 1e-6, 1, "mass")
    for scale in in_use(lab.scale):
        share = scale.uncertainty.value / scale.capacity.value
        yield from _share(scale, "uncertainty", share, 0, 0.2, "capacity")
    for transducer in in_use(lab.transducer):
        share = transducer.expanded_uncertainty.value / transducer.range.value
        yield from _share(transducer, "expanded_uncertainty", share, 0, 3, "range")


def _share(
    entry: Table, key: str, share: float, low: float, high: float, of: str = "volume"
) -> Iterator[str]:
    percent = round(100 * share, 12)
    if not low <= percent <= high:
        shown = significant(percent, 2) if percent else "0"
        size = "large" if percent > high else "small"
        yield _doubt(entry, key, f"is {shown} % of its {of}, which is unusually {size}")


def _coverage_factors(lab: LabFile) -> Iterator[str]:
    entries: list[Standard | ListedSensor | ListedWeight]
    entries = [*lab.standard, *lab.probe, *lab.transducer, *lab.weight]
    for entry in in_use(entries):
        if not _USUAL_K[0] <= entry.k <= _USUAL_K[1]:
            yield _doubt(entry, "k", f"is {entry.k:g}, and most certificates state about 2")


def _due_dates(lab: LabFile, today: date) -> Iterator[str]:
    first, last = (str(months_later(today, sign * 12 * _FURTHEST_YEARS)) for sign in (-1, 1))
    entries: list[ListedEquipment | ListedProver] = [*lab.standard, *lab.probe, *lab.transducer]
    entries += [*lab.scale, *lab.weight, *lab.instrument, *lab.prover]
    for entry in in_use(entries):
        if (due := entry.due[:10]) and not first <= due <= last:
            yield _doubt(entry, "due", f"is {due}, over {_FURTHEST_YEARS} years from today")


def _doubt(entry: Table, key: str, words: str) -> str:
    kind = entry.path.partition(" ")[0]
    return f"{kind} {entry.to_json()['id']}: {key} {words}. Check it."
