"""The office's pages: Register."""

import flask

blueprint = flask.Blueprint("register", __name__)


@blueprint.get("/register")
def index() -> str:
    return flask.render_template("base.html", title="Register")
