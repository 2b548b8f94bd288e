"""The office's pages: Data entry."""

import flask

blueprint = flask.Blueprint("entry", __name__)


@blueprint.get("/entry")
def index() -> str:
    return flask.render_template("base.html", title="Data entry")
