"""Finds the record that a user names: by its own name, its job, its prover, or JOB/PROVER."""

from provercal_host.archive.summaries import RecordSummary, SummaryStore, match_key
from provercal_host.errors import Refusal

_MOST_LISTED = 25


class SeveralRecordsInJob(Refusal):
    """The name is a job's, and that job has more than one finished record."""


def record_named(summaries: SummaryStore, name: str) -> str:
    """Return the name of the one finished record that `name` means. An amended one never counts.

    A name that means none is returned as it is. One that means several is refused, with a list.
    """
    if summaries.named(name):
        return name
    of_job = [each for each in summaries.of_job(name) if each.is_finished]
    of_prover = [each for each in records_of_prover(summaries, name) if each.is_finished]
    if not of_job:
        found, cause = of_prover, "this prover has several records"
    elif of_prover and not any(each in of_prover for each in of_job):
        found, cause = of_job + of_prover, "this names both a job and a prover"
    elif len(of_job) > 1:
        raise SeveralRecordsInJob(_choices(name, "this job has several records", of_job))
    else:
        return of_job[0].name
    if len(found) > 1:
        raise Refusal(_choices(name, cause, found))
    return found[0].name if found else name


def records_of_prover(summaries: SummaryStore, name: str) -> list[RecordSummary]:
    """Return the records of a prover, named alone or as JOB/PROVER."""
    return (summaries.of_prover(name) if name else []) + records_within_job(summaries, name)


def records_within_job(summaries: SummaryStore, name: str) -> list[RecordSummary]:
    """Return the records that JOB/PROVER means. Either id may hold a slash."""
    found: list[RecordSummary] = []
    for at in (at for at, letter in enumerate(name) if letter == "/"):
        job, prover = match_key(name[:at]), name[at + 1 :]
        found += [each for each in summaries.of_prover(prover) if match_key(each.job) == job]
    return found


def _choices(name: str, cause: str, found: list[RecordSummary]) -> str:
    lines = [f"{name}: {cause}. Name one, by its record or as JOB/PROVER:"]
    for each in found[-_MOST_LISTED:]:
        place = "/".join(filter(None, (each.job, each.prover)))
        lines.append("  ".join(filter(None, (each.name, each.date, place, each.customer))))
    if len(found) > _MOST_LISTED:
        lines.append(f"and {len(found) - _MOST_LISTED} before these; `provercal records` has all")
    return "\n  ".join(lines)
