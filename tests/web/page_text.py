"""Reads a page as its user would: its words, once its work is done."""

import time

import lxml.html


def tree(response):
    return lxml.html.fromstring(response.text)


def words(response, path="//main"):
    """The words of each element at an XPath, joined by bars."""
    found = tree(response).xpath(path)
    return " | ".join(" ".join(" ".join(each.itertext()).split()) for each in found)


def settled(web, path, until=lambda response: "data-running" not in response.text):
    """Ask for a page again and again, as its script does."""
    deadline = time.monotonic() + 60
    while not until(response := web.get(path)):
        assert time.monotonic() < deadline, words(response)
        time.sleep(0.02)
    return response
