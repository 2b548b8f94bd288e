"""Decodes a text file in any of the encodings that people save in."""

import codecs
import re
from pathlib import Path

from provercal_host.errors import Refusal

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Four accented letters in a row, a letter in UTF-8, or two of Shift JIS's kana.
_NOT_WESTERN = re.compile(
    rb"[\xaa-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\x82\x83].[\x82\x83]"
)


def decode(data: bytes, path: Path) -> str:
    """Return the file's text with plain line ends. Raise Refusal for an unknown encoding."""
    text = data.decode(encoding_of(data, path))
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def encoding_of(data: bytes, path: Path) -> str:
    """Return the name of the file's encoding. Raise Refusal for an unknown one."""
    marked = [encoding for mark, encoding in _MARKED_ENCODINGS if data.startswith(mark)]
    for encoding in marked[:1] or ("utf-8", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252":
            _refuse_another_code_page(data, path)
        if "\0" not in text:
            return encoding
    raise Refusal(
        f"{path}: is not text in UTF-8, UTF-16 with a byte-order mark or Windows-1252; "
        "save it as UTF-8"
    )


def _refuse_another_code_page(data: bytes, path: Path) -> None:
    """Windows-1252 takes nearly any bytes, and would turn a name into other letters."""
    if found := _NOT_WESTERN.search(data):
        line = data.count(b"\n", 0, found.start()) + 1
        raise Refusal(f"{path}: line {line} is in another or a mixed encoding; save it as UTF-8")
