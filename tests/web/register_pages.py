"""Fills in the register's forms as a browser would."""

from html import unescape
from html.parser import HTMLParser

from provercal_host.register import EXAMPLE


class Page(HTMLParser):
    """`boxes` are what the page's main form would post, and `errors` stand beside them."""

    def __init__(self, web, response):
        super().__init__()
        self.web, self.status, self.html = web, response.status_code, response.text
        self.text = unescape(response.text)
        self.boxes, self.errors, self.options = {}, {}, {}
        self._in_form, self._select, self._into = False, None, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form" and given.get("id"):
            self._in_form, self.action = True, given["action"]
        elif not self._in_form:
            return
        elif tag == "input" and given["type"] == "checkbox":
            self.boxes |= {given["name"]: "on"} if "checked" in given else {}
        elif tag == "input" and given["type"] != "file":
            self.boxes[given["name"]] = given["value"]
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and self._select:
            self.options.setdefault(self._select, []).append(given["value"])
            if "selected" in given or self._select not in self.boxes:
                self.boxes[self._select] = given["value"]
        elif tag == "textarea":
            self._into = self.boxes, given["name"]
        elif given.get("class") == "error" and "id" in given:
            self._into = self.errors, given["id"].removesuffix("-error")

    def handle_data(self, data):
        if self._into:
            self._into[0][self._into[1]] = data

    def handle_endtag(self, tag):
        self._in_form &= tag != "form"
        self._select, self._into = None if tag == "select" else self._select, None

    def save(self, typed=()):
        """Post the form with these boxes changed. A number may be given with its unit's name."""
        boxes = dict(self.boxes)
        for name, value in dict(typed).items():
            is_pair = isinstance(value, tuple) and isinstance(value[0], str)
            boxes |= {name: value[0], name + ":unit": value[1]} if is_pair else {name: value}
        return Page(self.web, self.web.post(self.action, boxes))


def page(web, path="/register/edit", **query):
    return Page(web, web.get(path, query_string=query))


def write_example(web, *replacements):
    text = EXAMPLE.read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    (web.folder / "lab.toml").write_bytes(text.encode())
    return text


def lab_text(web):
    return (web.folder / "lab.toml").read_bytes().decode()
