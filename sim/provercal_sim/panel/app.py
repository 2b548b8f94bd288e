"""The panel's Flask app. It answers only requests from its own page."""

import flask
from werkzeug.exceptions import HTTPException

from provercal_host.certificate import certificate_pdf
from provercal_host.errors import Refusal
from provercal_host.web.guard import refuse_other_sites
from provercal_sim.panel.page_state import state_of
from provercal_sim.panel.session import PanelSession


def make_app(session: PanelSession, port: int) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = 1000
    refuse_other_sites(app, port)
    _send_errors_as_json(app)

    @app.get("/")
    def page() -> flask.Response:
        page = app.send_static_file("index.html")
        page.mimetype = "text/html"  # whatever Windows' registry calls it
        return page

    @app.get("/state")
    def state() -> flask.Response:
        with session.lock:
            return flask.jsonify(state_of(session))

    @app.post("/do")
    def do() -> flask.Response:
        asked = flask.request.get_json()
        if not (isinstance(asked, dict) and all(isinstance(each, str) for each in asked.values())):
            raise Refusal('send an object such as {"what": "key", "which": "OK"}')
        with session.lock:
            session.do(asked.get("what", ""), asked.get("which", ""))
            return flask.jsonify(state_of(session))

    @app.get("/certificate.pdf")
    def certificate() -> flask.Response:
        with session.lock:
            calibration = session.calibration
        if calibration is None:
            flask.abort(404, "no job has finished yet")
        return flask.Response(certificate_pdf(calibration), mimetype="application/pdf")

    return app


def _send_errors_as_json(app: flask.Flask) -> None:
    @app.errorhandler(Refusal)
    def refused(refusal: Refusal) -> tuple[dict[str, str], int]:
        return {"error": str(refusal)}, 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[dict[str, str], int]:
        return {"error": error.description or error.name}, error.code or 500
