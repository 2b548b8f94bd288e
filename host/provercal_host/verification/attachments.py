"""Reads what a certificate's file carries, trusting none of it."""

import io
import logging
from dataclasses import dataclass
from xml.etree import ElementTree

from pypdf import PdfReader

from provercal_host.certificate import DCC_FILE, RECORD_SUFFIX, SHEET_FILE
from provercal_host.certificate.dcc.elements import NAMESPACES, SOFTWARE
from provercal_host.certificate.dcc.measurements import VOLUMES


class Unreadable(Exception):
    """The file is damaged or locked."""


@dataclass
class Attached:
    number: str  # that it claims; empty for a draft
    volumes: dict[str, tuple[float, float]]  # the DCC's, with their U, by the result's key
    record: bytes
    sheet: bytes


def read_attached(pdf: bytes) -> Attached | None:
    """None if provercal's DCC is not among the attachments."""
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it would talk over the verdict
    try:
        files = PdfReader(io.BytesIO(pdf)).attachments
        ours = [n for n in files if n in (DCC_FILE, SHEET_FILE) or n.endswith(RECORD_SUFFIX)]
        contents = {name: files[name][0] for name in ours}
        return _attached(contents) if DCC_FILE in contents else None
    except Exception as error:  # a damaged PDF makes pypdf raise errors of nearly any type
        raise Unreadable(str(error) or type(error).__name__) from error


def _attached(files: dict[str, bytes]) -> Attached | None:
    dcc = ElementTree.fromstring(files[DCC_FILE])

    def text(path: str) -> str:
        return dcc.findtext(".//" + path, "", NAMESPACES)

    if text("dcc:software/dcc:name/dcc:content") != SOFTWARE:
        return None
    volumes = {}
    for key in VOLUMES:
        stated = f"dcc:quantity[@id='{key}']/si:real/"
        if value := text(stated + "si:value"):
            volumes[key] = float(value), float(text(stated + "/si:valueExpandedMU"))
    return Attached(
        text("dcc:uniqueIdentifier") if text("dcc:issueDate") else "",
        volumes,
        next((data for name, data in files.items() if name.endswith(RECORD_SUFFIX)), b""),
        files.get(SHEET_FILE, b""),
    )
