"""Decides which rows of a batch form, or tabs of a workbook, are archived, and in whose place."""

from dataclasses import dataclass

from provercal_host.archive import Archive
from provercal_host.archive.imported_sheets import (
    HeldRecords,
    has_the_same_runs,
    is_archived_as,
    records_in_job,
)
from provercal_host.archive.record_fields import sheet_import_of
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.computed_sheets import ComputedMeasures, ComputedSheet, MeasureOutcome
from provercal_host.errors import Refusal


@dataclass(frozen=True)
class BatchImport:
    """One file's measures, on their way into the archive. `amends` is the flag's value."""

    archive: Archive
    batch: ComputedMeasures
    amends: str

    def chosen(self) -> ComputedMeasures:
        """Return the measures to import. To amend one record, that is only the one it is of."""
        if not self.amends or self._amends_a_job():
            return self.batch
        old = self.archive.summaries.named(self.archive.record_named(self.amends))
        if old is None:
            raise Refusal(f"--amends: there is no record or finished job {self.amends}")
        measures, record = self.batch.measures, self.archive.record(old.name)
        found = [each for each in measures if _is_of(each, old)]
        if len(found) != 1:  # the correction may be to its serial number
            found = [m for m in measures if m.computed and has_the_same_runs(record, m.computed)]
        if len(found) != 1:
            path = measures[0].measure.worksheet.path
            raise Refusal(
                f"--amends: {old.name} is of {old.prover}, and {path} has no one sheet for that "
                f'prover. Pick the sheet by its serial number, as in "{path}#SERIAL"'
            )
        return ComputedMeasures(found)

    def record_to_amend(self, computed: ComputedSheet) -> str:
        """Name the record that this sheet replaces, or return "" if it replaces none."""
        if not self._amends_a_job():
            return self.amends
        job, prover = computed.sheet.job.id, computed.sheet.prover.id
        if match_key(job) != match_key(self.amends):
            return ""
        held = records_in_job(self.archive, job, prover)
        if any(is_archived_as(self.archive.record(each.name), computed) for each in held):
            return ""
        finished = [each for each in held if each.is_finished]
        return (finished or held)[-1].name if held else ""

    def renamed_records(self) -> HeldRecords:
        """Return the records of an earlier import whose serial numbers have left the file.

        A new row with the same observations as one of them is that measure again.
        """
        on_form = {match_key(each.measure.serial) for each in self.batch.measures}
        jobs = {each.sheet.job.id for each in self.batch.sheets}
        held = [each for job in jobs for each in self.archive.summaries.of_job(job)]
        gone = [
            (s, self.archive.record(s.name)) for s in held if match_key(s.prover) not in on_form
        ]
        if len(gone) < len(held):  # the file was imported before, under whatever name
            return gone
        name = self.batch.measures[0].measure.worksheet.path.name
        return [
            (s, r) for s, r in gone if (imported := sheet_import_of(r)) and imported.file == name
        ]

    def _amends_a_job(self) -> bool:
        jobs = {match_key(each.measure.job) for each in self.batch.measures} - {""}
        return match_key(self.amends) in jobs


def _is_of(outcome: MeasureOutcome, summary: RecordSummary) -> bool:
    return match_key(outcome.measure.serial) == match_key(summary.prover)
