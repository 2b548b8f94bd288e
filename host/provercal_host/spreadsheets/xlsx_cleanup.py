"""Cleans up the XML inside an .xlsx file, so that openpyxl can read it. No value changes."""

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


def cleaned_parts(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Return the files of the .xlsx archive, by name, in a form that openpyxl accepts.

    The document's properties are left out. Nothing reads them, and they may be malformed.
    """
    return {
        name: _cleaned(name, part)
        for name, part in parts.items()
        if not name.startswith("docProps/")
    }


def _cleaned(name: str, part: bytes) -> bytes:
    for strict, usual in _STRICT_NAMES.items():
        part = part.replace(strict, usual)
    if name == "xl/styles.xml":
        return _plain_styles(part)
    # Empty cells and rows are dropped, since formatting can make millions of them. They must stay
    # if any cell or row has no address, because its position is then found by counting.
    if name.startswith("xl/worksheets/") and not _WITHOUT_ADDRESS.search(part):
        return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", part))
    return part


def _plain_styles(part: bytes) -> bytes:
    """Keep only number formats and strike-through. openpyxl rejects many other styles."""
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
