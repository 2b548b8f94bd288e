"""The panel's Flask app. It answers only requests from its own page."""

import flask
from werkzeug.exceptions import HTTPException

from provercal_host.certificate import certificate_pdf
from provercal_host.errors import Refusal
from provercal_sim.panel.page_state import state_of
from provercal_sim.panel.session import PanelSession

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def make_app(session: PanelSession, port: int) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = 1000
    _guard(app, {f"127.0.0.1:{port}", f"localhost:{port}"})

    @app.get("/")
    def page() -> flask.Response:
        return app.send_static_file("index.html")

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


def _guard(app: flask.Flask, hosts: set[str]) -> None:
    """Refuse other sites' requests, add the security headers, and send errors as JSON."""

    @app.before_request
    def refuse_other_sites() -> None:
        host, origin = (flask.request.headers.get(name) for name in ("Host", "Origin"))
        if host not in hosts or origin not in (None, f"http://{host}"):
            flask.abort(403, "the panel answers only its own page, on this computer")

    @app.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(Refusal)
    def refused(refusal: Refusal) -> tuple[dict[str, str], int]:
        return {"error": str(refusal)}, 400

    @app.errorhandler(HTTPException)
    def failed(error: HTTPException) -> tuple[dict[str, str], int]:
        return {"error": error.description or error.name}, error.code or 500
