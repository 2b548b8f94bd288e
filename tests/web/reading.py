"""Reads the office's pages as a user would: their text, tables, links and forms."""

import html
import re


def text_of(markup):
    markup = markup if isinstance(markup, str) else markup.text
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def rows_of(response):
    """Each row of each table, as its cells' text."""
    rows = re.findall(r"(?s)<tr[ >].*?</tr>", response.text)
    return [list(map(text_of, re.findall(r"(?s)<t[dh][ >].*?</t[dh]>", row))) for row in rows]


def links_of(response):
    return list(map(html.unescape, re.findall(r'<a [^>]*?href="([^"]*)"', response.text)))


def value_of(response, name):
    """What an input of the page would send."""
    (tag,) = re.findall(rf'<input [^>]*name="{name}"[^>]*>', response.text)
    return html.unescape(re.search(r'value="([^"]*)"', tag)[1])


def error_of(response, name):
    return text_of(re.search(rf'(?s)id="{name}-error"[^>]*>(.*?)</p>', response.text)[1])


def names_a_command(response):
    return re.findall(r"--[a-z]+|`provercal|\[[a-z]+\]|\.toml", text_of(response))
