"""Works out the provers of a job from its `prover`, `provers`, `trailer` and `like`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from provercal_core.errors import SheetError, quoted
from provercal_core.schema.vessels import Prover
from provercal_host.archive.summaries import match_key
from provercal_host.lab_file.copying import copy_as
from provercal_host.lab_file.jobs import BatchEntry, ListedJob
from provercal_host.lab_file.people_and_provers import INDIVIDUAL_KEYS, ListedProver
from provercal_host.register.mistakes import Mistakes
from provercal_host.register.references import References

_NEEDED_KEYS = ("nominal", "expansion", "reference_temperature")


@dataclass(frozen=True)
class JobProver:
    """One of a job's provers, with its whole description."""

    prover: Prover
    place: str  # in the lab file, for messages
    owner: str = ""  # a customer's id or name
    is_check_standard: bool = False
    entry: BatchEntry | None = None  # its table in the job's `provers`


def provers_of(job: ListedJob, references: References, mistakes: Mistakes) -> list[JobProver]:
    """A job's provers in the order of work. One with a mistake is noted, and left out."""
    finder = _ProverFinder(job, references)
    found: dict[str, JobProver] = {}
    if job.prover:
        with mistakes.collecting():
            return [finder.only_prover(job.prover)]
    if job.trailer:
        with mistakes.collecting():
            found = {match_key(each.prover.id): each for each in finder.compartments()}
    on_trailer = dict(found)
    for number, item in enumerate(job.provers, 1):
        with mistakes.collecting():
            entry = item if isinstance(item, BatchEntry) else BatchEntry(id=item)
            entry.path, key = f"{job.path}, prover {number}", match_key(entry.id)
            # A compartment may stand in `provers` too, to give it its own drops.
            if key in found and not on_trailer.pop(key, None):
                raise SheetError(entry.path, f"{quoted(entry.id)} is already {found[key].place}")
            found[key] = finder.from_entry(entry)
    note_shared_compartments(((each.prover, each.place) for each in found.values()), mistakes)
    with mistakes.collecting():
        finder.require_one_owner(list(found.values()))
    return list(found.values())


def note_shared_compartments(provers: Iterable[tuple[Prover, str]], mistakes: Mistakes) -> None:
    """Note each prover in an earlier one's compartment. They are one owner's, with their places."""
    first_in: dict[tuple[str, str], Prover] = {}
    for prover, place in provers:
        first = first_in.setdefault(
            (match_key(prover.trailer), match_key(prover.compartment)), prover
        )
        if prover.compartment and match_key(first.id) != match_key(prover.id):
            where = f"{quoted(prover.compartment)} of trailer {quoted(prover.trailer)}"
            mistakes.add(SheetError(place + ", compartment", f"{where} already holds {first.id}"))


class _ProverFinder:
    """Finds or builds each prover of one job. Each method raises SheetError for a mistake."""

    def __init__(self, job: ListedJob, references: References) -> None:
        self._job = job
        self._references = references

    def only_prover(self, prover: str | Prover) -> JobProver:
        place = self._job.path + ", prover"
        if isinstance(prover, Prover):
            return JobProver(prover, place)
        return self._as_listed(self._listed(prover, place), place)

    def compartments(self) -> list[JobProver]:
        listed = self._references.compartments(self._job)
        return [self._as_listed(each, each.path) for each in listed]

    def from_entry(self, entry: BatchEntry) -> JobProver:
        """An entry is like another prover, describes itself, or names a listed prover."""
        job = self._job
        if entry.like:
            return self._like(entry, self._listed(entry.like, entry.path + ", like"))
        if all(map(entry.is_given, _NEEDED_KEYS)) and not job.like:
            return JobProver(copy_as(Prover, entry), entry.path, entry=entry)
        if job.like:
            model = self._listed(job.like, job.path + ", like")
            customer = job.customer or model.customer
            listed = self._references.find_prover(entry.id, customer)
            if not customer and self._references.provers_with_id(entry.id):
                listed = self._listed(entry.id, entry.path)
            if listed is None:
                return self._like(entry, model)
        elif entry.nominal:
            raise entry.missing(next(key for key in _NEEDED_KEYS if not entry.is_given(key)))
        else:
            listed = self._listed(entry.id, entry.path)
        prover = copy_as(Prover, listed, entry)
        prover.id = listed.id
        return replace(self._as_listed(listed, entry.path), prover=prover, entry=entry)

    def require_one_owner(self, provers: list[JobProver]) -> None:
        """A job is for one customer. The lab's check standard may go along with any batch."""
        by_owner = {
            self._references.customer_key(each.owner): each
            for each in reversed(provers)
            if not each.is_check_standard
        }
        if len(by_owner) > 1 and not self._job.customer:
            owners = ", ".join(
                f"{each.prover.id} of {quoted(each.owner) if each.owner else 'no customer'}"
                for each in provers
                if each in by_owner.values()
            )
            raise self._job.error("customer", f"is missing, and the owners differ: {owners}")

    def _listed(self, name: str, place: str) -> ListedProver:
        return self._references.prover(name, place, self._job.customer)

    def _as_listed(self, listed: ListedProver, place: str) -> JobProver:
        self._references.noted(listed)
        return JobProver(listed, place, listed.customer, self._references.is_check_standard(listed))

    @staticmethod
    def _like(entry: BatchEntry, model: ListedProver) -> JobProver:
        prover = copy_as(Prover, copy_as(Prover, model, without=INDIVIDUAL_KEYS), entry)
        return JobProver(prover, entry.path, model.customer, entry=entry)
