"""The page of a job: its records, issuing them all at once, and the files for the customer."""

import io
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import flask
from flask.typing import ResponseReturnValue

from provercal_host import find_calibration
from provercal_host.archive import Archive
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.certificate import open_writer
from provercal_host.certificate.batch import holds, in_order_of_provers, issue_job
from provercal_host.certificate.batch.outcome import BatchOutcome, HeldBack
from provercal_host.certificate.issuing import Issuer, IssueRequest, review_for_issue
from provercal_host.certificate.options import certificate_options_of
from provercal_host.certificate.unit_conversion import converted_to
from provercal_host.control_charts.charts import ControlCharts
from provercal_host.errors import Refusal
from provercal_host.files import safe_file_name
from provercal_host.register import Register
from provercal_host.report.results import StatedVolume, stated_volumes
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import (
    TypedBoxes,
    file_response,
    register_if_started,
    register_or_mistakes,
    signer_names,
)
from provercal_host.web.pages.records.figures import TONES
from provercal_host.web.pages.records.issue import WHO_SIGNS, warn_of_outdated_standards
from provercal_host.web.pages.records.listing import RecordRow
from provercal_host.web.pages.records.reviewing import options_asked_for

_MOST_NOTICES = 3  # they travel in a cookie, which holds little


@dataclass
class JobLine:
    """One record of a job. It is ready if it has neither a certificate nor a hold."""

    row: RecordRow
    volumes: list[StatedVolume] = field(default_factory=list)
    hold: HeldBack | None = None

    @property
    def is_ready(self) -> bool:
        return not (self.row.certificates or self.hold)


def job() -> str:
    return _job_page(TypedBoxes())


def _job_page(boxes: TypedBoxes) -> str:
    name = flask.request.args.get("job", "")
    register, has_mistakes = register_or_mistakes()
    with current_lab().archive() as archive:
        records = archive.summaries.of_job(name)
        lines = _lines(records, archive, register)
        lacking = holds.without_record(name, records, register, archive) if register else []
    if not (records or lacking):
        flask.abort(404, f"Neither the archive nor the register has a job named “{name}”.")
    return flask.render_template(
        "records/job.html",
        title=f"Job {records[0].job if records else name}",
        job=name,
        records=records,
        lines=lines,
        held=[each.hold for each in lines if each.hold] + lacking,
        tones=TONES,
        boxes=boxes,
        names=signer_names(register),
        usual_name=certificate_options_of(register).authorised_by,
        has_mistakes=has_mistakes,
    )


def _lines(
    records: list[RecordSummary], archive: Archive, register: Register | None
) -> list[JobLine]:
    """Judge each record as issuing would, but issue nothing."""
    charts = ControlCharts(archive, register.chart_settings) if register else None
    units, lines = certificate_options_of(register).units, []
    by_prover: dict[str, list[RecordSummary]] = {}
    for record in records:
        by_prover.setdefault(match_key(record.prover), []).append(record)
    for record in in_order_of_provers(records):
        lines.append(line := JobLine(RecordRow.of(record, archive, register)))
        try:
            if line.is_ready:
                line.hold = holds.hold_for_its_record(
                    archive, record, by_prover[match_key(record.prover)]
                )
            if record.is_finished:
                calibration = find_calibration.in_archive(record.name, archive)
                line.volumes = stated_volumes(converted_to(calibration, units))
                if line.is_ready:
                    review_for_issue(calibration, register, archive, date.today(), charts)
                    line.hold = holds.hold_for_its_result(record, calibration)
        except Refusal as refusal:
            line.hold = holds.held(record, "refused", f"{refusal}.")
    return lines


def issue_all() -> ResponseReturnValue:
    """Sending the form again is safe, since a batch issues nothing twice."""
    boxes = TypedBoxes()
    by = boxes.text("by", WHO_SIGNS)
    if boxes.errors:
        return _job_page(boxes), 422
    with _run_batch(IssueRequest(by)) as outcome, current_lab().archive() as archive:
        new = [each.certificate for each in outcome.certified if each.is_new]
        held = outcome.held_back
        flask.flash(
            f"{len(new)} issued now, {len(outcome.certified) - len(new)} issued before, "
            f"{len(held)} held back.",
            "good" if outcome.is_complete else "warn",
        )
        failures = [f"{each.prover}: {each.cause}" for each in held if each.code == "refused"]
        for text in (failures + outcome.problems)[:_MOST_NOTICES]:
            flask.flash(text[:500], "bad")
        warn_of_outdated_standards(new, archive, register_if_started())
    return flask.redirect(flask.url_for(".job", job=outcome.job), 303)


def job_files() -> flask.Response:
    """Send a zip of the certificates in force and the summary, or else only the summary."""
    with _run_batch(None) as outcome:
        faults = [each.cause for each in outcome.held_back if each.code == "refused"]
        if faults or outcome.problems:
            raise Refusal("\n".join(faults + outcome.problems))
        files = outcome.summaries
        if "summary" not in flask.request.args:
            files = [each.file for each in outcome.certified] + files
        elif len(files) == 1:  # a job of several customers has one for each
            return file_response(files[0].read_bytes(), files[0].name, to_view=True)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as zipped:
            for file in files:
                zipped.write(file, file.name)
    return file_response(packed.getvalue(), f"{safe_file_name(outcome.job)}.zip")


@contextmanager
def _run_batch(request: IssueRequest | None) -> Iterator[BatchOutcome]:
    """The outcome's files last until the block ends. The archive keeps the certificates."""
    name, register = flask.request.args.get("job", ""), register_if_started()
    with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
        with current_lab().archive() as archive, open_writer(options_asked_for(register)) as writer:
            if not archive.summaries.of_job(name):
                flask.abort(404, f"The archive has no record of a job named “{name}”.")
            issuer = Issuer(archive, register, writer, date.today())
            outcome = issue_job(issuer, name, request, Path(folder), lambda items, _: iter(items))
        yield outcome
