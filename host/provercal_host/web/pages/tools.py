"""The office's pages: Tools."""

import flask

blueprint = flask.Blueprint("tools", __name__)


@blueprint.get("/tools")
def index() -> str:
    return flask.render_template("base.html", title="Tools")
