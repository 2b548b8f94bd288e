"""Takes records into the archive, whether they came by cable, on a stick or as typed sheets."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from provercal_core.legacy import checks
from provercal_host.archive import Archive
from provercal_host.archive.imported_sheets import archive_sheet
from provercal_host.archive.recompute import calibration_if_any, recompute
from provercal_host.archive.summaries import typing_of
from provercal_host.calibration import Calibration
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import read_bytes
from provercal_host.register.lookup import LabAtHand
from provercal_wire import FormatError, json_bytes, records, signatures

_IN_A_FOLDER = (".record", ".xlsx", ".csv")


@dataclass
class Importer:
    archive: Archive
    say: Callable[[str], None]
    confirm_controller: Callable[
        [str], bool
    ]  # the user's word on a controller that is new to the archive
    archived: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)  # those in which a check failed
    set_aside: list[str] = field(default_factory=list)
    taken: dict[str, list[str]] = field(default_factory=dict)  # from the lab, by record

    def trust(self, key: str) -> str:
        """The controller's name, once its key is one that the archive holds."""
        name = signatures.controller_name(key)
        known = self.archive.public_key_of(name)
        if known not in (None, key):
            raise Refusal(f"this is controller {name} by name, but not by key")
        if known is None:
            if not self.confirm_controller(name):
                raise Refusal(
                    f"controller {name} is new to this archive. If that name is at the top of "
                    f"your controller's job list, run this again with --trust {name}"
                )
            self.archive.add_controller(name, key)
            self.say(f"Controller {name} is now trusted")
        return name

    def import_record(self, data: bytes, key: str, sequence: int) -> None:
        controller = signatures.controller_name(key)
        name = records.record_name(controller, sequence)
        held = self.archive.digest_of(name)
        if held == signatures.digest(data):
            return
        try:
            record = records.read_verified(data, key)
            if held or record.sequence != sequence:
                raise FormatError("it is out of sequence: another record has its number")
            before = self.archive.digest_of(records.record_name(controller, sequence - 1))
            if before and record.previous not in ("", before):
                raise FormatError("it is out of sequence: it does not follow the archived record")
            calibration, remark = _checked(record)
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
        name = records.record_name(controller, sequence)
        self.archive.set_aside(controller, sequence, data, reason)
        self.set_aside.append(name)
        self.say(f"SET ASIDE: record {name}: {reason}")

    def import_file(self, path: Path, lab: LabAtHand | None, amends: str) -> None:
        data = read_bytes(path)
        if records.is_record(data) or path.suffix.lower() == ".record":
            if amends:
                raise Refusal("--amends goes with a typed sheet")
            self._import_record_file(data, path.name)
            return
        record, is_new = archive_sheet(self.archive, data, path, lab, amends)
        self.archived += [record.name] * is_new
        done = "Archived" if is_new else "Already archived"
        self._report(record, f"{done} {path} as record {record.name}")
        if is_new:
            self.taken[record.name] = typing_of(record)["taken"]
            for line in self.taken[record.name]:
                self.say(f"  Taken from {line}")

    def finish(self) -> None:
        if not (self.archived or self.set_aside):
            self.say("No new records")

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
        if finished and (failed := checks.failed(json_bytes.take(record.result, "checks", dict))):
            self.failed.append(record.name)
            message += f"; failed: {', '.join(failed)}"
        self.say(message)


def files_in(places: list[Path]) -> list[Path]:
    """A folder stands for its records and filled forms, not what Excel and macOS leave there."""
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


def _checked(record: records.Record) -> tuple[Calibration | None, str]:
    if record.status != records.FINISHED:
        return calibration_if_any(record), f"{record.status} ({record.reason}); signature good"
    calibration, correction = recompute(record)
    return calibration, "signature good" + (
        f". {correction}" if correction else ", result recomputed"
    )
