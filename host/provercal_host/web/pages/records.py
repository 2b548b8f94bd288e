"""The office's pages: Records."""

import flask

blueprint = flask.Blueprint("records", __name__)


@blueprint.get("/records")
def index() -> str:
    return flask.render_template("base.html", title="Records")
