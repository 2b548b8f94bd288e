"""Rewrites a workbook's parts into the one dialect that openpyxl reads, keeping every value."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

_MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
# Excel's "Strict Open XML" differs from its usual format in these names.
_STRICT_NAMES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": _MAIN,
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_WITHOUT_ADDRESS = re.compile(rb"<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^<>]*\sr=)")
_EMPTY_CELL = re.compile(rb"<((?:\w+:)?c)\s[^<>]*(?:/>|>\s*</\1>)")
_EMPTY_ROW = re.compile(rb"<((?:\w+:)?row)\s[^<>]*(?:/>|>\s*</\1>)")


def tidied(parts: dict[str, bytes]) -> dict[str, bytes]:
    """The document's properties are left out: they are not read, and may be malformed."""
    return {name: _tidied(name, p) for name, p in parts.items() if not name.startswith("docProps/")}


def _tidied(name: str, part: bytes) -> bytes:
    for strict, usual in _STRICT_NAMES.items():
        part = part.replace(strict, usual)
    if name == "xl/styles.xml":
        return _plain_styles(part)
    # A cell or a row without an address is placed by counting those before it, so those must stay.
    if name.startswith("xl/worksheets/") and not _WITHOUT_ADDRESS.search(part):
        return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", part))
    return part


def _plain_styles(part: bytes) -> bytes:
    """Only number formats and strike-through bear on a value. openpyxl rejects much of the rest."""
    given, kept = ElementTree.fromstring(part), Element("styleSheet", xmlns=_MAIN.decode())
    formats, fonts, styles = (SubElement(kept, tag) for tag in ("numFmts", "fonts", "cellXfs"))
    for each in given.iterfind("{*}numFmts/{*}numFmt"):
        SubElement(formats, "numFmt", _attributes(each, "numFmtId", "formatCode"))
    for each in given.findall("{*}fonts/*") or [Element("font")]:
        font, strike = SubElement(fonts, "font"), each.find(".//{*}strike")
        if strike is not None:
            SubElement(font, "strike", _attributes(strike, "val"))
    for each in given.findall("{*}cellXfs/*") or [Element("xf")]:
        chosen = next(each.iterfind(".//{*}xf"), each)  # some programs wrap it in alternatives
        SubElement(styles, "xf", _attributes(chosen, "numFmtId", "fontId"))
    return bytes(ElementTree.tostring(kept))


def _attributes(element: Element, *names: str) -> dict[str, str]:
    return {name: element.attrib[name] for name in names if name in element.attrib}
