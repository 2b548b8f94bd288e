"""The office's pages: Records."""

import flask

blueprint = flask.Blueprint("records", __name__)


@blueprint.get("/records")
def index() -> str:
    return flask.render_template("base.html", title="Records")


@blueprint.get("/record")
def record() -> str:
    return flask.render_template("base.html", title=flask.request.args["name"])


@blueprint.get("/job")
def job() -> str:
    return flask.render_template("base.html", title=flask.request.args["job"])
