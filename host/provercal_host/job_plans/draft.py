"""The order for one prover of a job, while its method plans it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from provercal_core.schema.table import Table
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import Prover, Standard
from provercal_host.lab_file.copying import copy_as
from provercal_host.lab_file.jobs import ListedJob

if TYPE_CHECKING:  # a report loads this module, and must start quickly
    from provercal_host.lab_file.equipment import ListedWeight
    from provercal_host.register.job_provers import JobProver
    from provercal_host.register.references import References
    from provercal_wire.packs import Transducer


class OrderDraft:
    """An order being planned. A method's planner reads the job here, and adds to its sheet.

    The prover and the uncertainties are copies, so a planner may change them.
    """

    def __init__(
        self,
        job: ListedJob,
        member: "JobProver",
        references: "References",
        transducer: "Transducer | None",
    ) -> None:
        self.job = job
        self.references = references
        self.transducer = transducer  # of the controller that gets this order
        self.prover = copy_as(Prover, member.prover)
        self.prover.path = member.place
        self.entry = member.entry
        # SOP 21 4.1: the neck scale of a check standard is never moved.
        self.is_check_standard = member.is_check_standard
        # The lab's `meniscus` would override the share of a division that the job states.
        overruled = ("meniscus",) if job.uncertainty.reading_per_division else ()
        of_the_lab = copy_as(Uncertainties, references.lab.uncertainty, without=overruled)
        self.uncertainty = copy_as(Uncertainties, of_the_lab, job.uncertainty)
        self.standard_ids: set[str] = set()
        self.weights: list[ListedWeight] = []
        # The tables that only this method's sheet has, by their keys on the sheet.
        self.method_tables: dict[str, Table | Sequence[Table]] = {}

    def use_standard(self, name: str, named_in: Table) -> Standard:
        """Find the standard that a table's `standard` key names, and send it with the order."""
        standard = self.references.standard(name, named_in)
        self.standard_ids.add(standard.id)
        return standard

    def use_weights(self, names: Sequence[str], named_in: Table, key: str) -> "list[ListedWeight]":
        """Find the weights that a table's key names, and put them on the sheet."""
        found = self.references.weights(names, named_in, key)
        self.weights += [each for each in found if each not in self.weights]
        return found
