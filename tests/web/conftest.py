import pytest

from provercal_host.web.app import make_app

PORT = 8400


class Client:
    """Asks the office's app as its own pages would, with no server or browser between."""

    def __init__(self, folder):
        self.folder, self.app = folder, make_app(folder, PORT)
        self.app.testing = True
        self._client = self.app.test_client()

    def get(self, path, **options):
        return self._client.get(path, base_url=f"http://127.0.0.1:{PORT}", **options)

    def post(self, path, data=None, **options):
        headers = {"X-Form-Token": self.app.config["FORM_TOKEN"]}
        base_url = f"http://127.0.0.1:{PORT}"
        return self._client.post(path, data=data, headers=headers, base_url=base_url, **options)


@pytest.fixture
def web(tmp_path):
    """The office on `tmp_path`, which the `office` fixture's commands also work in."""
    return Client(tmp_path)


@pytest.fixture(autouse=True)
def _own_user_folder(tmp_path_factory, monkeypatch):
    """No test reads or changes what the office remembers for the real user."""
    home = str(tmp_path_factory.mktemp("home"))
    for name in ("HOME", "USERPROFILE", "XDG_STATE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, home)
