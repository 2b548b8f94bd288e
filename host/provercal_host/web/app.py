"""Builds the office's Flask app from its pages."""

import secrets
from pathlib import Path

import flask
from werkzeug.exceptions import HTTPException

from provercal_core import VERSION
from provercal_host.errors import Refusal
from provercal_host.web import guard
from provercal_host.web.error_log import log_error
from provercal_host.web.lab_folder import LabFolder
from provercal_host.web.open_labs import OpenLabs
from provercal_host.web.pages import charts, entry, records, register, today, tools
from provercal_host.web.plain_refusals import in_plain_words

_PAGES = (today, records, entry, register, charts, tools)
LARGEST_REQUEST_BYTES = 64_000_000  # each file in it is then held to its own stated limit
_TOO_LARGE = f"That is more than the office takes at once ({LARGEST_REQUEST_BYTES // 10**6} MB)."


def make_app(folder: Path, port: int, labs: OpenLabs | None = None) -> flask.Flask:
    """Build one lab's app. `labs` are all those that the same server has open."""
    app = flask.Flask(__name__)
    app.config.update(
        MAX_CONTENT_LENGTH=LARGEST_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=8_000_000,  # the text of a whole lab file
        SECRET_KEY=secrets.token_bytes(32),  # signs the cookie that carries a page's notices
        SESSION_COOKIE_NAME=f"provercal-{port}",
        SESSION_COOKIE_SAMESITE="Strict",
    )
    app.extensions["lab"] = app.jinja_env.globals["lab_folder"] = LabFolder(folder)
    app.extensions["open_labs"] = labs or OpenLabs(port, make_app)
    app.jinja_env.globals["version"] = VERSION
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    guard.refuse_other_sites(app, port)
    guard.refuse_forged_forms(app)
    for page in _PAGES:
        app.register_blueprint(page.blueprint)

    @app.errorhandler(Refusal)
    def refused(refusal: Refusal) -> tuple[str, int]:
        text = in_plain_words(str(refusal))
        return flask.render_template("error.html", title="That cannot be done", text=text), 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[str, int]:
        text = _TOO_LARGE if error.code == 413 else error.description
        return flask.render_template("error.html", title=error.name, text=text), error.code or 500

    @app.errorhandler(Exception)
    def crashed(error: Exception) -> tuple[str, int]:
        if app.testing:
            raise error
        details = log_error(folder, f"{flask.request.method} {flask.request.path}", error)
        return flask.render_template("crash.html", details=details), 500

    return app
