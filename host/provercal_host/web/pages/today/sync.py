"""The sync page: the choice of a port, live progress, the question of trust, and the outcome."""

from functools import partial

import flask
from werkzeug.wrappers import Response

from provercal_host.sync.link import serial_ports
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.open_labs import open_labs
from provercal_host.web.syncing import sync_ports

_MOST_LISTED = 100  # new records; a first sync may bring thousands


def sync_page() -> str:
    task, ports = open_labs().sync.latest_of(current_lab().path), serial_ports()
    is_running = bool(task and task.is_running)
    if "none" in flask.request.args and not is_running:  # no controller was found just now
        task = None
    outcome = task.result if task and not is_running else None
    with current_lab().archive() as archive:
        names = outcome.archived[-_MOST_LISTED:] if outcome else []
        records = [archive.summaries.named(name) for name in names]
    return flask.render_template(
        "today/sync.html",
        task=task,
        is_running=is_running,
        outcome=outcome,
        records=records,
        ports=ports,
        last_port=flask.session.get("port", ""),
        has_controller=any(port.is_controller for port in ports),
    )


def start_sync() -> Response:
    """Sync with the port that was named, or else with each controller on USB."""
    lab, named = current_lab(), flask.request.form.get("port", "").strip()
    register = lab.register()
    ports = [named] if named else [port.name for port in serial_ports() if port.is_controller]
    if not ports:
        return flask.redirect(flask.url_for(".sync", none=1))
    if named:
        flask.session["port"] = named[:200]  # to offer next time
    if not open_labs().sync.start(lab.path, partial(sync_ports, lab, register, ports)):
        flask.flash("A sync is under way already. Wait for it to end.", "warn")
    return flask.redirect(flask.url_for(".sync"))


def answer_trust() -> Response:
    form = flask.request.form
    if task := open_labs().sync.latest_of(current_lab().path):
        task.answer(form.get("controller", ""), form.get("answer") == "yes")
    return flask.redirect(flask.url_for(".sync"))
