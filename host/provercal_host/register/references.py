"""Finds the entry of the lab file that another entry names, such as a job's prover."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from provercal_core.errors import SheetError, quoted
from provercal_core.models.context import StandardsById
from provercal_core.models.weighing_scale import look_up
from provercal_core.parsing.text import folded
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import Standard
from provercal_host.archive.summaries import match_key
from provercal_host.lab_file.equipment import ListedScale, ListedWeight
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.people_and_provers import ListedCustomer, ListedProver
from provercal_host.lab_file.retired import in_use
from provercal_host.lab_file.top_level import LabFile
from provercal_host.register.mistakes import Mistakes

T = TypeVar("T", bound=Table)


class References:
    """An index of a lab file by id.

    Each look-up raises SheetError for a name that is not listed, at the table that names it. It
    raises AlreadyReportedError for an entry that has a mistake of its own.
    """

    def __init__(self, lab: LabFile, mistakes: Mistakes) -> None:
        self.lab = lab
        self._mistakes = mistakes
        self._standards = {folded(each.id): each for each in lab.standard}
        self._scales = {folded(each.id): each for each in lab.scale}
        self._weights = {folded(each.id): each for each in lab.weight}
        self._customers = {match_key(each.name): each for each in reversed(lab.customer)}
        self._customers |= {match_key(each.id): each for each in lab.customer}
        # Two customers may each have a prover, or a trailer, with the same number.
        self._provers: dict[str, list[ListedProver]] = defaultdict(list)
        self._trailers: dict[str, list[ListedProver]] = defaultdict(list)
        for prover in lab.prover:
            self._provers[match_key(prover.id)].append(prover)
            self._trailers[match_key(prover.trailer)].append(prover)
        self._check_standards = {
            match_key(each.prover): each for each in in_use(lab.check_standard)
        }
        self._found: list[Table] = []
        # The entries that each job needs, and the ids of its orders, by the job's path. A job that
        # cannot be planned is left out.
        self.entries_used: dict[str, list[Table]] = {}
        self.order_ids: dict[str, list[str]] = {}

    def for_a_trial(self) -> "References":
        """The same index, with which planning a job leaves no trace in this one."""
        trial = copy.copy(self)
        trial._found, trial.entries_used, trial.order_ids = [], {}, {}
        return trial

    @contextmanager
    def noting_use_by(self, job: ListedJob) -> Iterator[None]:
        """Note each entry that the block looks up as one that the job needs."""
        self._found = []
        yield
        self.entries_used[job.path], self._found = list(dict.fromkeys(self._found)), []

    def standard(self, name: str, named_in: Table) -> Standard:
        found = self._standards.get(folded(name))
        self._mistakes.skip_if_unusable("standard", name, found is not None)
        # The core words the refusal, as it does for a sheet.
        return self.noted(found or StandardsById([*self._standards.values()]).find(name, named_in))

    def scale(self, name: str, named_in: Table) -> ListedScale:
        self._mistakes.skip_if_unusable("scale", name, folded(name) in self._scales)
        return self.noted(look_up(named_in, "scale", [name], self._scales)[0])

    def weights(self, names: Sequence[str], named_in: Table, key: str) -> list[ListedWeight]:
        for name in names:
            self._mistakes.skip_if_unusable("weight", name, folded(name) in self._weights)
        return [self.noted(each) for each in look_up(named_in, key, names, self._weights)]

    def provers_with_id(self, name: str) -> list[ListedProver]:
        """Every listed prover with this serial number, whoever owns it. It raises nothing."""
        return self._provers.get(match_key(name), [])

    def find_prover(self, name: str, customer: str) -> ListedProver | None:
        """The listed prover with this id that is the customer's, or else nobody's."""
        found = self.provers_with_id(name)
        self._mistakes.skip_if_unusable("prover", name, bool(found))
        return next(iter(self.owned_by(customer, found) or self.owned_by("", found)), None)

    def prover(self, name: str, place: str, customer: str = "") -> ListedProver:
        """`customer` decides between provers with the same id. `place` is that of the name."""
        found = self.provers_with_id(name)
        self._mistakes.skip_if_unusable("prover", name, bool(found))
        if not found:
            raise SheetError(place, f"{quoted(name)} is not a listed [[prover]]")
        return self._of_one_owner(found, customer, name, place)[0]

    def compartments(self, job: ListedJob) -> list[ListedProver]:
        """The listed provers on a job's trailer."""
        self._mistakes.skip_if_any_unusable("prover")  # it may be one of them
        found = in_use(self._trailers.get(match_key(job.trailer), ()))
        if not found:
            raise job.error("trailer", f"no listed [[prover]] is on {quoted(job.trailer)}")
        return self._of_one_owner(found, job.customer, job.trailer, job.path + ", trailer")

    def _of_one_owner(
        self, provers: list[ListedProver], customer: str, name: str, place: str
    ) -> list[ListedProver]:
        owners = {self.customer_key(each.customer): each.customer for each in provers}
        if len(owners) == 1:
            return provers
        if owned := self.owned_by(customer, provers):
            return owned
        named = " and ".join(quoted(each) if each else "no customer" for each in owners.values())
        raise SheetError(place, f"{quoted(name)} is listed for {named}; name one as the customer")

    def owned_by(self, customer: str, provers: Sequence[ListedProver]) -> list[ListedProver]:
        wanted = self.customer_key(customer)
        return [each for each in provers if self.customer_key(each.customer) == wanted]

    def find_customer(self, id_or_name: str) -> ListedCustomer | None:
        return self._customers.get(match_key(id_or_name))

    def customer_key(self, id_or_name: str) -> str:
        """A text that is the same for a customer's id and its name, however they are typed."""
        listed = self.find_customer(id_or_name)
        return match_key(listed.id if listed else id_or_name)

    def customer(self, name: str, named_in: Table) -> ListedCustomer | None:
        """None for an empty name. A lab that lists no customers may name any."""
        if not (name and self._customers):
            return None
        found = self.find_customer(name)
        self._mistakes.skip_if_unusable("customer", name, found is not None)
        if found is None:
            raise named_in.error("customer", f"{quoted(name)} is not a listed [[customer]]")
        return self.noted(found)

    def is_check_standard(self, prover: ListedProver) -> bool:
        """A customer's prover may have the same id as the lab's check standard."""
        namesakes = self.provers_with_id(prover.id)
        is_the_labs = not (namesakes[1:] and prover.customer)
        found = self._check_standards.get(match_key(prover.id)) if is_the_labs else None
        return found is not None and bool(self.noted(found))

    def noted(self, entry: T) -> T:
        """Note an entry as one that the job needs. Looking up a prover does not do that."""
        self._found.append(entry)
        return entry
