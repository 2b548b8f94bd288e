"""The tools that keep the archive safe: backing it up, and verifying all of it."""

from datetime import date, datetime

import flask
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from provercal_host.archive.backup import Backup, BackupState
from provercal_host.archive.lab_backup import back_up_lab, place_of
from provercal_host.errors import Refusal
from provercal_host.verification.whole_archive import ArchiveVerdict, verify_archive
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.open_labs import open_labs
from provercal_host.web.tasks import Task, TaskSlot
from provercal_host.web.typed_folder import EXAMPLE_PATH, typed_folder

_WAIT_S = 0.3  # a small archive is done by then, so its page needs no progress


def backup_page(typed: str | None = None, error: str = "") -> str:
    lab = current_lab()
    task = None if error else open_labs().backup.latest_of(lab.path)
    is_running = bool(task and task.is_running)
    with lab.archive() as archive:
        state = BackupState.of(archive, date.today())
    return flask.render_template(
        "tools/backup.html",
        state=state,
        task=task,
        is_running=is_running,
        typed=place_of(state.last) if typed is None and state.last else typed or "",
        error=error,
        example_path=EXAMPLE_PATH,
    )


def start_backup() -> ResponseReturnValue:
    lab, typed = current_lab(), flask.request.form.get("folder", "")
    try:
        place = typed_folder(typed)
        if place.is_relative_to(lab.path.resolve()):
            raise Refusal("That is the lab's own folder. Choose another, best on another disk.")
    except Refusal as refusal:
        return backup_page(typed, str(refusal)), 400

    def back_up(task: Task[Backup]) -> Backup:
        task.doing = f"Copying the lab to {place}"
        with lab.archive() as archive:
            return back_up_lab(archive, lab.lab_file, place, datetime.now())

    if not open_labs().backup.start(lab.path, back_up, _WAIT_S):
        flask.flash("A backup is under way already. Wait for it to end.", "warn")
    return flask.redirect(flask.url_for(".backup"))


def verify_page() -> str:
    task = _verifying().latest
    return flask.render_template(
        "tools/verify.html", task=task, is_running=bool(task and task.is_running)
    )


def start_verify() -> Response:
    lab = current_lab()

    def verify(task: Task[ArchiveVerdict]) -> ArchiveVerdict:
        task.doing = "Checking the database"
        with lab.archive() as archive:
            return verify_archive(archive, task.counting)

    _verifying().start(lab.path, verify, _WAIT_S)
    return flask.redirect(flask.url_for(".verify"))


def _verifying() -> TaskSlot[ArchiveVerdict]:
    slot: TaskSlot[ArchiveVerdict] = flask.current_app.extensions.setdefault("verify", TaskSlot())
    return slot
