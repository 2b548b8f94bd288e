"""Builds the office's Flask app from its pages."""

import secrets
from pathlib import Path

import flask
from werkzeug.exceptions import HTTPException

from provercal_core import VERSION
from provercal_host.errors import Refusal
from provercal_host.web import guard
from provercal_host.web.lab_folder import LabFolder
from provercal_host.web.pages import charts, entry, records, register, today, tools

_PAGES = (today, records, entry, register, charts, tools)
_LARGEST_REQUEST_BYTES = 64_000_000  # each file in it is then held to its own stated limit


def make_app(folder: Path, port: int) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config.update(
        MAX_CONTENT_LENGTH=_LARGEST_REQUEST_BYTES,
        SECRET_KEY=secrets.token_bytes(32),  # signs the cookie that carries a page's notices
        SESSION_COOKIE_NAME=f"provercal-{port}",
        SESSION_COOKIE_SAMESITE="Strict",
    )
    app.extensions["lab"] = LabFolder(folder)
    app.jinja_env.globals["version"] = VERSION
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    guard.refuse_other_sites(app, port)
    guard.refuse_forged_forms(app)
    for page in _PAGES:
        app.register_blueprint(page.blueprint)

    @app.errorhandler(Refusal)
    def refused(refusal: Refusal) -> tuple[str, int]:
        return flask.render_template("error.html", title="That cannot be done", text=refusal), 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[str, int]:
        page = flask.render_template("error.html", title=error.name, text=error.description)
        return page, error.code or 500

    return app
