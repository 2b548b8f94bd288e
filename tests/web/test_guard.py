import http.client
import io
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from werkzeug.test import Client as WsgiClient

from provercal_host.web.app import LARGEST_REQUEST_BYTES, make_app
from provercal_host.web.open_labs import OpenLabs
from provercal_host.web.server import open_office
from provercal_sim import panel
from provercal_sim.panel.session import PanelSession
from tests.web.conftest import PORT, Client
from tests.web.page_text import tree, words

HOME = f"http://127.0.0.1:{PORT}"


def test_only_the_address_with_the_token_is_served(tmp_path):
    labs = OpenLabs(PORT, make_app)
    token, client = urlsplit(labs.open(tmp_path)).path.strip("/"), WsgiClient(labs)
    assert len(token) >= 22
    assert client.get(f"/{token}/labs", base_url=HOME).status_code == 200
    for path in ("/", "/labs", "/static/office.css", f"/{token[:-1]}/", f"/{token}x/", "/é/"):
        refused = client.get(path, base_url=HOME)
        assert (refused.status_code, token in refused.text) == (403, False), path


def test_a_page_of_one_lab_cannot_post_into_another(tmp_path):
    labs = OpenLabs(PORT, make_app)
    client = WsgiClient(labs)
    one, other = (urlsplit(labs.open(tmp_path / name)).path for name in "ab")
    (token,) = tree(client.get(one + "labs", base_url=HOME)).xpath("//meta[@name='form-token']")
    form = {"form_token": token.get("content")}
    assert client.post(other + "quit", data=form, base_url=HOME).status_code == 403
    assert not labs.quit_asked.is_set()
    assert client.post(one + "quit", data=form, base_url=HOME).status_code == 200
    assert labs.quit_asked.is_set()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": HOME}, 200),
        ({"Host": f"localhost:{PORT}"}, 200),
        ({"Host": f"example.test:{PORT}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": f"http://127.0.0.1:{PORT + 1}"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_another_sites_host_or_origin_is_refused_and_learns_nothing(web, headers, status):
    response = web.get("/labs", headers=headers)
    assert response.status_code == status
    assert (web.app.config["FORM_TOKEN"] in response.text) == (status == 200)


def test_every_post_needs_the_form_token(web):
    client = web.app.test_client()
    rules = [r for r in web.app.url_map.iter_rules() if "POST" in r.methods and not r.arguments]
    assert len(rules) > 8
    for rule in rules:
        for form in ({}, {"form_token": "0" * 32}, {"form_token": "é"}):
            assert client.post(rule.rule, data=form, base_url=HOME).status_code == 403, rule
    assert list(web.folder.iterdir()) == []


def test_pages_load_only_their_own_files_and_are_not_kept(web):
    headers = web.get("/labs").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")
    assert web.get("/static/../app.py").status_code == 404


def test_a_request_over_the_limit_is_refused_with_the_limit(web):
    too_long = {"CONTENT_LENGTH": str(LARGEST_REQUEST_BYTES + 1)}
    upload = {"table": (io.BytesIO(b"x"), "old.csv")}
    response = web.post("/tools/earlier-results", upload, environ_overrides=too_long)
    assert (response.status_code, "(64 MB)" in words(response)) == (413, True)


def test_the_mime_types_do_not_depend_on_windows_registry(web, mocker):
    mocker.patch("mimetypes.guess_type", return_value=("text/plain", None))
    expected = {
        ".js": "text/javascript",
        ".css": "text/css",
        ".svg": "image/svg+xml",
        ".html": "text/html",
    }
    panel_app = panel.make_app(PanelSession("hand-held", 1, None), PORT)
    for app in (web.app, panel_app):
        client, static = app.test_client(), Path(app.static_folder)
        files = [each for each in static.rglob("*") if each.is_file()]
        assert any(each.suffix == ".js" for each in files)
        for file in files:
            with client.get(f"/static/{file.relative_to(static).as_posix()}", base_url=HOME) as got:
                assert got.mimetype == expected[file.suffix], file
    with panel_app.test_client().get("/", base_url=HOME) as page:
        assert page.mimetype == "text/html"


def test_the_server_is_on_loopback_and_stops_with_its_block(tmp_path):
    with open_office(tmp_path) as address:
        parts = urlsplit(address)
        connection = http.client.HTTPConnection(parts.netloc)
        connection.request("GET", parts.path + "labs")
        response = connection.getresponse()
        assert (parts.hostname, response.status) == ("127.0.0.1", 200)
        response.read()
    assert connection.sock.recv(1) == b""
    connection.close()


def test_an_unexpected_error_shows_a_calm_page_and_is_logged(tmp_path, mocker):
    web = Client(tmp_path)
    web.app.testing = False
    mocker.patch("provercal_host.web.pages.today.labs.recent_labs", side_effect=KeyError("oops"))
    response, log = web.get("/labs"), tmp_path / "provercal-errors.log"
    assert (response.status_code, "oops" in response.text) == (500, False)
    assert f"The details are in {log}." in words(response)
    assert "GET /labs\nTraceback" in log.read_text()
    assert "KeyError: 'oops'" in log.read_text()
