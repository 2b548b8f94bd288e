"""Imports a file that was dropped on the Data entry page."""

from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

import flask

from provercal_host.archive.imported_sheets import HeldByAnotherRecord
from provercal_host.archive.importing import Importer, UnknownController
from provercal_host.archive.record_fields import failed_checks_of
from provercal_host.errors import Refusal
from provercal_host.files import read_limited, safe_file_name
from provercal_host.report.results import check_label
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.entry.lab import REGISTER_HAS_MISTAKES, register_if_any
from provercal_host.web.plain_refusals import held_by, in_plain_words
from provercal_wire.records import FINISHED, is_record

SUFFIXES = (".xlsx", ".xlsm", ".csv", ".tsv", ".txt", ".toml", ".json", ".record")
_OTHER_WORKBOOKS = (".xls", ".ods")  # the reader says how to save these


@dataclass(frozen=True)
class _Line:
    """What became of a file, or of one measure in it."""

    tone: str
    outcome: str
    text: str
    record: str = ""
    may_amend: bool = False  # whether the file could be imported as a correction of `record`
    controller: str = ""  # that the user is asked to trust


def import_file() -> str:
    """Import one file. The page sends it again with the answer to a question."""
    upload, asked = flask.request.files["file"], flask.request.form
    name = PureWindowsPath(upload.filename or "")
    path = Path(safe_file_name(name.stem) + "." + safe_file_name(name.suffix))  # never opened
    lines: list[_Line] = []
    with current_lab().archive() as archive:
        importer = Importer(archive, lambda _: None, lambda name: name == asked.get("trust"))
        try:
            _import(importer, read_limited(upload.stream, path), path, asked.get("amends", ""))
        except UnknownController as unknown:
            text = (
                f"This record is from controller {unknown.name}, which is new to this lab. Trust "
                "it only if that name stands at the top of your controller's job list."
            )
            lines.append(_Line("warn", "New controller", text, controller=unknown.name))
        except HeldByAnotherRecord as held:
            lines.append(_held_line("", held.record))
        except Refusal as refusal:
            lines.append(_refused_line("", str(refusal), path))
        lines += _lines_of(importer, path)
    return flask.render_template("entry/imported.html", lines=lines)


def _import(importer: Importer, data: bytes, path: Path, amends: str) -> None:
    register = None
    if not is_record(data):
        if path.suffix.lower() not in SUFFIXES + _OTHER_WORKBOOKS:
            raise Refusal("This is no workbook, CSV file, sheet or record.")
        try:
            register = register_if_any()
        except Refusal as refusal:
            raise Refusal(REGISTER_HAS_MISTAKES) from refusal
    importer.import_data(data, path, register, amends)


def _lines_of(importer: Importer, path: Path) -> list[_Line]:
    lines = [_record_line(importer, name, is_new=True) for name in importer.archived]
    lines += [_record_line(importer, name, is_new=False) for name in importer.held]
    for reason in importer.why_set_aside.values():
        text = f"It could not be verified: {reason}. It is kept apart from the records."
        lines.append(_Line("bad", "Set aside", text))
    refused: dict[str, list[str]] = {}  # a fault of the common part is named once
    for each in importer.measures:
        if each.refusal and each.record:
            lines.append(_held_line(f"{each.measure.name}: ", each.record))
        elif each.refusal:
            refused.setdefault(each.refusal, []).append(each.measure.name)
        elif each.status == "not_done":
            lines.append(_Line("plain", "Not done", f"{each.measure.name} has no observations."))
    return lines + [_refused_line(f"{', '.join(n)}: ", text, path) for text, n in refused.items()]


def _record_line(importer: Importer, name: str, is_new: bool) -> _Line:
    record, summary = importer.archive.record(name), importer.archive.summaries.named(name)
    words = [summary.prover if summary else "", f"job {record.job}" if record.job else ""]
    text, tone = ", ".join(filter(None, words)) + ".", "good" if is_new else "plain"
    if record.status != FINISHED:
        text, tone = f"{text} It was {record.status}: {record.reason}.", "warn"
    elif failed := failed_checks_of(record):
        text, tone = f"{text} Failed: {', '.join(map(check_label, failed))}.", "warn"
    return _Line(tone, "Archived" if is_new else "Already archived", text, name)


def _held_line(whose: str, record: str) -> _Line:
    return _Line("bad", "Not imported", whose + held_by(record), record, may_amend=True)


def _refused_line(whose: str, message: str, path: Path) -> _Line:
    return _Line("bad", "Not imported", whose + in_plain_words(message.removeprefix(f"{path}: ")))
