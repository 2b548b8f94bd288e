"""Decides whether an entry can be retired, and finds the open jobs that need a retired one."""

from collections.abc import Iterator

from provercal_core.parsing.text import folded
from provercal_core.schema.table import Table
from provercal_host.archive import Archive
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.retired import in_use, is_retired
from provercal_host.register import Register


def is_open(job: ListedJob, register: Register, archive: Archive) -> bool:
    """Whether a controller would still be sent this job, or any prover of it."""
    orders = register.references.order_ids.get(job.path, [job.id])
    return not (job.retired or all(map(archive.has_finished, orders)))


def name_of(entry: Table) -> str:
    """An entry's kind and id for a sentence, such as "standard S-5"."""
    kind = entry.path.partition(" ")[0].replace("_", " ")
    return f"{kind} {next(getattr(entry, k) for k in ('id', 'name', 'prover') if k in entry.KINDS)}"


def still_needing(register: Register, archive: Archive, place: str) -> list[str]:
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
