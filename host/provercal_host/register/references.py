"""Finds the entry of the lab file that another entry names, such as a job's prover."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from provercal_core.errors import quoted
from provercal_core.models.context import StandardsById
from provercal_core.models.weighing_scale import look_up
from provercal_core.parsing.text import folded
from provercal_core.schema.table import Table
from provercal_core.schema.vessels import Prover, Standard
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
        self._provers = {folded(each.id): each for each in lab.prover}
        self._customers = {folded(each.name): each for each in lab.customer}
        self._customers |= {folded(each.id): each for each in lab.customer}
        self._check_standards = {folded(each.prover): each for each in in_use(lab.check_standard)}
        self._found: list[Table] = []
        # The entries that each job needs, by its path. A job that cannot be planned is left out.
        self.entries_used: dict[str, list[Table]] = {}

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
        return self._noted(found or StandardsById([*self._standards.values()]).find(name, named_in))

    def scale(self, name: str, named_in: Table) -> ListedScale:
        self._mistakes.skip_if_unusable("scale", name, folded(name) in self._scales)
        return self._noted(look_up(named_in, "scale", [name], self._scales)[0])

    def weights(self, names: Sequence[str], named_in: Table, key: str) -> list[ListedWeight]:
        for name in names:
            self._mistakes.skip_if_unusable("weight", name, folded(name) in self._weights)
        return [self._noted(each) for each in look_up(named_in, key, names, self._weights)]

    def prover(self, name: str, named_in: Table) -> ListedProver:
        found = self._provers.get(folded(name))
        self._mistakes.skip_if_unusable("prover", name, found is not None)
        if found is None:
            raise named_in.error("prover", f"{quoted(name)} is not a listed [[prover]]")
        return self._noted(found)

    def customer(self, name: str, named_in: Table) -> ListedCustomer | None:
        """None for an empty name. A lab that lists no customers may name any."""
        if not (name and self._customers):
            return None
        found = self._customers.get(folded(name))
        self._mistakes.skip_if_unusable("customer", name, found is not None)
        if found is None:
            raise named_in.error("customer", f"{quoted(name)} is not a listed [[customer]]")
        return self._noted(found)

    def prover_of(self, job: ListedJob) -> Prover:
        """The listed prover that a job names, or the one that it describes."""
        return self.prover(job.prover, job) if isinstance(job.prover, str) else job.prover

    def customer_of(self, job: ListedJob) -> tuple[str, str]:
        """The name and the address of a job's customer, who by default owns the listed prover."""
        naming: ListedJob | ListedProver = job
        if isinstance(job.prover, str) and not job.is_given("customer"):
            naming = self.prover(job.prover, job)
        listed = self.customer(naming.customer, naming)
        return (listed.name, listed.address) if listed else (naming.customer, "")

    def is_of_check_standard(self, job: ListedJob) -> bool:
        found = (
            self._check_standards.get(folded(job.prover)) if isinstance(job.prover, str) else None
        )
        return found is not None and bool(self._noted(found))

    def _noted(self, entry: T) -> T:
        self._found.append(entry)
        return entry
