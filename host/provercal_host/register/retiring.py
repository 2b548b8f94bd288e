"""Retires an entry or brings it back, and finds the open jobs that need a retired one."""

from collections.abc import Iterator
from datetime import date

from provercal_core import SheetError
from provercal_core.parsing.text import folded
from provercal_core.schema.table import Table
from provercal_host.archive import Archive
from provercal_host.errors import Refusal
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.retired import RETIRED, in_use, is_retired
from provercal_host.register import Register
from provercal_host.register.editing import LabVersion
from provercal_host.register.file_text import TableChange

_MOST_NAMED = 10


class WouldAddMistakes(Refusal):
    """A change is refused, as when a probe comes back to a channel that another has taken."""

    def __init__(self, mistakes: list[SheetError]) -> None:
        super().__init__("; ".join(map(str, mistakes)))
        self.mistakes = mistakes


def set_retired(
    version: LabVersion, archive: Archive, key: str, number: int, day: date | None
) -> None:
    """Retire an entry of the list `key`, or bring it back if `day` is None. Writes the lab file."""
    before = {RETIRED: version.tables(key)[number - 1].get(RETIRED)}
    change = TableChange(key, number, before, {RETIRED: day.isoformat()} if day else {})
    if day and (needing := _still_needing(version.register, archive, change.place)):
        more = f" and {len(needing) - _MOST_NAMED} more" * (len(needing) > _MOST_NAMED)
        raise Refusal(f"it is still needed by {', '.join(needing[:_MOST_NAMED])}{more}")
    new = version.changed(change)
    if added := version.mistakes_added_by(new, change.place):
        raise WouldAddMistakes(added)
    for job, needed in jobs_held_back(new.register, archive):
        if job.path == change.place:
            raise Refusal(f"it needs {needed}, which is retired")
    version.replace_with(new)


def is_open(job: ListedJob, register: Register, archive: Archive) -> bool:
    """Whether a controller would still be sent this job, or any prover of it."""
    orders = register.references.order_ids.get(job.path, [job.id])
    return not (job.retired or all(map(archive.has_finished, orders)))


def name_of(entry: Table) -> str:
    """An entry's kind and id for a sentence, such as "standard S-5"."""
    kind = entry.path.partition(" ")[0].replace("_", " ")
    return f"{kind} {next(getattr(entry, k) for k in ('id', 'name', 'prover') if k in entry.KINDS)}"


def _still_needing(register: Register, archive: Archive, place: str) -> list[str]:
    """The names of the open jobs, and of a check standard, that need the entry at this place."""
    lab, used = register.lab_file, register.references.entries_used
    operators = {folded(each.name) for each in lab.operator if each.path == place}
    provers = {folded(each.id) for each in lab.prover if each.path == place}
    needing: list[Table] = [
        job
        for job in lab.job
        if folded(job.operator) in operators or any(e.path == place for e in used.get(job.path, ()))
        if is_open(job, register, archive)
    ]
    needing += [each for each in in_use(lab.check_standard) if folded(each.prover) in provers]
    return [name_of(each) for each in needing]


def jobs_held_back(register: Register, archive: Archive) -> Iterator[tuple[ListedJob, str]]:
    """Each open job that needs a retired entry, with that entry's name. No pack holds it."""
    for job in register.lab_file.job:
        retired = filter(is_retired, register.references.entries_used.get(job.path, ()))
        if (entry := next(retired, None)) and is_open(job, register, archive):
            yield job, name_of(entry)
