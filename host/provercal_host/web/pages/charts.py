"""The office's pages: Charts."""

import flask

blueprint = flask.Blueprint("charts", __name__)


@blueprint.get("/charts")
def index() -> str:
    return flask.render_template("base.html", title="Charts")


@blueprint.get("/history")
def history() -> str:
    return flask.render_template("base.html", title=flask.request.args["prover"])
