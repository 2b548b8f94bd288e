"""The pages that open another lab or the example, and that close the office."""

from pathlib import Path

import flask
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from provercal_host.errors import Refusal, refusals_in
from provercal_host.web import example_lab
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.open_labs import open_labs
from provercal_host.web.tasks import Task
from provercal_host.web.typed_folder import typed_folder
from provercal_host.web.user_folder import recent_labs, usual_lab_folder


def labs_page(typed: str = "", error: str = "") -> str:
    others = [each for each in recent_labs() if each != current_lab().path]
    return flask.render_template("today/labs.html", recent=others, typed=typed, error=error)


def open_lab() -> ResponseReturnValue:
    typed = flask.request.form.get("folder", "")
    try:
        return _go_to(typed_folder(typed, may_be_new=True))
    except Refusal as refusal:
        return labs_page(typed, str(refusal)), 400


def open_example() -> Response:
    """Go to the example lab. If it has to be written first, show the progress of that."""
    folder, labs = example_lab.example_folder(), open_labs()
    if example_lab.is_written(folder) and not labs.example.is_busy:
        return _go_to(folder)

    def write(task: Task[str]) -> str:
        example_lab.write_unless_there(folder, task.show)
        return labs.open(folder)

    labs.example.start(current_lab().path, write)
    return flask.redirect(flask.url_for(".example"))


def example_page() -> ResponseReturnValue:
    task = open_labs().example.latest
    if task is None or task.result:
        return flask.redirect(task.result if task and task.result else flask.url_for(".labs"))
    return flask.render_template("today/example.html", task=task)


def leave_example() -> Response:
    return _go_to(open_labs().own_lab or usual_lab_folder())


def quit_office() -> ResponseReturnValue:
    labs = open_labs()
    for slot, page in ((labs.sync, ".sync"), (labs.backup, "tools.backup")):
        if slot.is_busy:
            flask.flash("The office is still at work. Quit when this has ended.", "warn")
            return flask.redirect(flask.url_for(page))
    labs.quit_asked.set()
    return flask.render_template("today/closed.html")


def _go_to(folder: Path) -> Response:
    with refusals_in(folder):
        folder.mkdir(exist_ok=True)
    return flask.redirect(open_labs().open(folder))
