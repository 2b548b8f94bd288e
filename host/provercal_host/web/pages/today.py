"""The office's pages: Today."""

import flask

blueprint = flask.Blueprint("today", __name__)


@blueprint.get("/")
def index() -> str:
    return flask.render_template("base.html", title="Today")
