"""Keeps a local web app to its own pages, on this computer."""

import secrets
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import flask
from werkzeug.wrappers import Response

LOOPBACK = "127.0.0.1"
FORM_TOKEN_FIELD, FORM_TOKEN_HEADER = "form_token", "X-Form-Token"

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Python asks Windows' registry for these, which often calls a script plain text.
_MIME_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def mime_type_of(name: str) -> str:
    return _MIME_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")


def refuse_other_sites(app: flask.Flask, port: int) -> None:
    """Refuse a foreign Host or Origin, and send the security headers and the MIME types."""
    hosts = {f"{LOOPBACK}:{port}", f"localhost:{port}"}

    @app.before_request
    def check_host_and_origin() -> None:
        host, origin = (flask.request.headers.get(name) for name in ("Host", "Origin"))
        if host not in hosts or origin not in (None, f"http://{host}"):
            # Not one of the app's pages, since each of those holds the form token.
            flask.abort(Response("provercal answers only its own pages, on this computer", 403))

    @app.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS)
        if flask.request.endpoint == "static" and response.status_code == 200:
            response.mimetype = mime_type_of(flask.request.path)
        return response


def refuse_forged_forms(app: flask.Flask) -> None:
    """Refuse any request that changes something, unless it carries its page's form token."""
    token = app.jinja_env.globals["form_token"] = app.config["FORM_TOKEN"] = secrets.token_hex(16)

    @app.before_request
    def check_form_token() -> None:
        request = flask.request
        if request.method not in ("GET", "HEAD"):
            sent = request.headers.get(FORM_TOKEN_HEADER) or request.form.get(FORM_TOKEN_FIELD, "")
            if not secrets.compare_digest(sent.encode(), token.encode()):
                flask.abort(403, "This form is not from the open office. Reload the page.")


def behind_tokens(apps: Mapping[str, WSGIApplication]) -> WSGIApplication:
    """Serve each app under its own `/TOKEN/` alone.

    A cookie would also go to every other port of this computer, so the token stays in the address.
    """

    def guarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        first, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        for token, app in apps.items():
            if secrets.compare_digest(first.encode(), token.encode()):
                environ["SCRIPT_NAME"], environ["PATH_INFO"] = "/" + token, slash + rest
                return app(environ, start_response)
        text = "This address is out of date. Start provercal's office again, and it opens anew."
        return Response(text, 403, _HEADERS)(environ, start_response)

    return guarded
