"""Takes records into the archive, whether they come by cable, on a stick or as data sheets."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from provercal_host.archive import Archive
from provercal_host.archive.imported_batches import BatchImport
from provercal_host.archive.imported_sheets import HeldByAnotherRecord, archive_sheet
from provercal_host.archive.recompute import calibration_if_any, recompute
from provercal_host.archive.record_fields import failed_checks_of, sheet_import_of
from provercal_host.calibration import Calibration
from provercal_host.computed_sheets import MeasureOutcome, compute_file, compute_measures
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import read_bytes
from provercal_host.parsing.sheets import parse_sheets, split_pick
from provercal_host.register import Register
from provercal_wire import FormatError, records, signatures

_IN_A_FOLDER = (".record", ".xlsx", ".csv")


class UnknownController(Refusal):
    """A record is from a controller that the user has not yet trusted."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"controller {name} is new to this archive. If that name is at the top of "
            f"your controller's job list, run this again with --trust {name}"
        )
        self.name = name


@dataclass
class Importer:
    """Checks records and archives them. It lists, by their names, what became of them."""

    archive: Archive
    say: Callable[[str], None]  # shows a line to the user
    confirm_controller: Callable[[str], bool]  # asks the user to trust a new controller
    archived: list[str] = field(default_factory=list)
    held: list[str] = field(default_factory=list)  # those that were in the archive already
    measures: list[MeasureOutcome] = field(default_factory=list)  # of the files with several
    failed: list[str] = field(default_factory=list)  # the records in which a check failed
    set_aside: list[str] = field(default_factory=list)
    why_set_aside: dict[str, str] = field(default_factory=dict)
    not_done: list[str] = field(default_factory=list)  # provers on a form, with no observations
    taken: dict[str, list[str]] = field(default_factory=dict)  # from the register, by record

    def trust(self, key: str) -> str:
        """Return the name of the controller with this key. Refuse it unless it is trusted."""
        name = signatures.controller_name(key)
        known = self.archive.public_key_of(name)
        if known not in (None, key):
            raise Refusal(f"this is controller {name} by name, but not by key")
        if known is None:
            if not self.confirm_controller(name):
                raise UnknownController(name)
            self.archive.add_controller(name, key)
            self.say(f"Controller {name} is now trusted")
        return name

    def import_record(self, data: bytes, key: str, sequence: int) -> None:
        """Archive a controller's record, or set it aside if it cannot be verified."""
        controller = signatures.controller_name(key)
        name = records.record_name(controller, sequence)
        held = self.archive.digest_of(name)
        if held == signatures.digest(data):
            self.held.append(name)
            return
        try:
            record = records.read_verified(data, key)
            if held or record.sequence != sequence:
                raise FormatError("it is out of sequence: another record has its number")
            before = self.archive.digest_of(records.record_name(controller, sequence - 1))
            if before and record.previous not in ("", before):
                raise FormatError("it is out of sequence: it does not follow the archived record")
            calibration, remark = _verified_calibration(record)
        except FormatError as error:
            self.set_record_aside(controller, sequence, data, str(error))
            return
        self.archive.add(record, data, calibration)
        self.archived.append(name)
        job = ", job " + record.job if record.job else ""
        self._report(record, f"Archived record {name}{job}: {remark}")
        if sequence > 1 and not before:
            self.say(f"Warning: the record that came before {name} is not in the archive")

    def set_record_aside(self, controller: str, sequence: int, data: bytes, reason: str) -> None:
        """Keep a record that cannot be verified apart from the others, and say why."""
        name = records.record_name(controller, sequence)
        self.archive.set_aside(controller, sequence, data, reason)
        self.set_aside.append(name)
        self.why_set_aside[name] = reason
        self.say(f"SET ASIDE: record {name}: {reason}")

    def import_file(self, path: Path, lab: Register | None, amends: str) -> list[str]:
        """Archive a record file, or a file's sheets. `amends` names a record that one replaces.

        Of a file with several sheets, return the refusals of those that were not archived.
        """
        return self.import_data(read_bytes(split_pick(path)[0]), path, lab, amends)

    def import_data(self, data: bytes, path: Path, lab: Register | None, amends: str) -> list[str]:
        """Do the same for a file that has been read."""
        if records.is_record(data) or path.suffix.lower() == ".record":
            if amends:
                raise Refusal("--amends goes with a typed sheet")
            self._import_record_file(data, path.name)
            return []
        found, digest = parse_sheets(data, path), signatures.digest(data)
        if isinstance(found, list):
            # All are computed first, or one measure's record would change the chart for the next.
            batch = compute_measures(found, lab, self.archive)
            return self.import_batch(BatchImport(self.archive, batch, amends), digest)
        computed = compute_file(found, lab, self.archive)
        self._report_sheet(*archive_sheet(self.archive, computed, digest, amends), str(path), set())
        return []

    def finish(self) -> None:
        """Say so if nothing arrived."""
        if not (self.archived or self.set_aside):
            self.say("No new records")

    def import_batch(self, plan: BatchImport, digest: str) -> list[str]:
        """Archive each computed measure, and note its outcome. Return the refusals."""
        batch, renamed, said = plan.chosen(), plan.renamed_records(), set[str]()
        self.measures += batch.measures
        for outcome in batch.measures:
            measure, computed = outcome.measure, outcome.computed
            what = f"{measure.name} of {measure.worksheet.path}"
            if outcome.status == "not_done":
                self.not_done.append(measure.name)
                self.say(f"Not done: {what}" + f" ({measure.remark})" * bool(measure.remark))
            if computed is None:
                continue
            try:
                amends = plan.record_to_amend(computed)
                record, is_new = archive_sheet(self.archive, computed, digest, amends, renamed)
            except Refusal as refusal:
                outcome.refusal = str(refusal)
                outcome.record = refusal.record if isinstance(refusal, HeldByAnotherRecord) else ""
            else:
                outcome.record = record.name
                self._report_sheet(record, is_new, what, said)
        return batch.refusals()

    def _report_sheet(
        self, record: records.Record, is_new: bool, what: str, said: set[str]
    ) -> None:
        """`said` collects the lines on what the register gave, so that each is shown once."""
        (self.archived if is_new else self.held).append(record.name)
        done = "Archived" if is_new else "Already archived"
        rejected = f"; rejected ({record.reason})" if record.status == records.ABANDONED else ""
        self._report(record, f"{done} {what} as record {record.name}{rejected}")
        if is_new and (imported := sheet_import_of(record)):
            self.taken[record.name] = imported.taken
            for line in (line for line in imported.taken if line not in said):
                said.add(line)
                self.say(f"  Taken from {line}")

    def _import_record_file(self, data: bytes, file_name: str) -> None:
        try:
            key, sequence = records.claimed_key(data), records.read_verified(data).sequence
        except FormatError as error:
            self.set_record_aside(file_name, 0, data, str(error))
            return
        self.trust(key)
        self.import_record(data, key, sequence)

    def _report(self, record: records.Record, message: str) -> None:
        finished = record.status == records.FINISHED
        if finished and (failed := failed_checks_of(record)):
            self.failed.append(record.name)
            message += f"; failed: {', '.join(failed)}"
        self.say(message)


def files_in(places: list[Path]) -> list[Path]:
    """Replace each folder with its records and filled forms. Hidden and lock files are left out."""
    paths: list[Path] = []
    for place in places:
        with refusals_in(place):
            found = [place]
            if place.is_dir():
                found = sorted(p for p in place.glob("[!.~]*") if p.suffix.lower() in _IN_A_FOLDER)
        if not found:
            raise Refusal(f"{place}: holds no {', '.join(_IN_A_FOLDER)} files")
        paths += found
    return paths


def _verified_calibration(record: records.Record) -> tuple[Calibration | None, str]:
    """Compute a record again. Return its calibration, if any, and a remark for the user."""
    if record.status != records.FINISHED:
        return calibration_if_any(record), f"{record.status} ({record.reason}); signature good"
    calibration, correction = recompute(record)
    return calibration, "signature good" + (
        f". {correction}" if correction else ", result recomputed"
    )
