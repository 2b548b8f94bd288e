"""Reads the files that are attached to a certificate's PDF. It trusts none of them."""

import io
import logging
from dataclasses import dataclass
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from pypdf import PdfReader

from provercal_host.certificate import DCC_FILE, RECORD_SUFFIX, SHEET_FILE
from provercal_host.certificate.dcc.elements import NAMESPACES, SOFTWARE
from provercal_host.certificate.dcc.measurements import VOLUME_NAMES

if TYPE_CHECKING:
    from provercal_core.results.evaluation import VolumeName


class UnreadablePdf(Exception):
    """The file is damaged or locked."""


@dataclass
class Attachments:
    """What a certificate's PDF carries. It has a record or a sheet; the other is empty."""

    number: str  # the number that the file claims; empty for a draft
    volumes: "dict[VolumeName, tuple[float, float]]"  # the DCC's, each with its U
    record: bytes
    sheet: bytes


def read_attachments(pdf: bytes) -> Attachments | None:
    """Return None if no DCC of provercal's is attached. Raises UnreadablePdf."""
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # keeps its warnings out of the verdict
    try:
        files = PdfReader(io.BytesIO(pdf)).attachments
        ours = [n for n in files if n in (DCC_FILE, SHEET_FILE) or n.endswith(RECORD_SUFFIX)]
        contents = {name: files[name][0] for name in ours}
        return _parse_attachments(contents) if DCC_FILE in contents else None
    except Exception as error:  # a damaged PDF makes pypdf raise errors of nearly any type
        raise UnreadablePdf(str(error) or type(error).__name__) from error


def _parse_attachments(files: dict[str, bytes]) -> Attachments | None:
    dcc = ElementTree.fromstring(files[DCC_FILE])

    def text(path: str) -> str:
        return dcc.findtext(".//" + path, "", NAMESPACES)

    if text("dcc:software/dcc:name/dcc:content") != SOFTWARE:
        return None
    volumes = {}
    for key in VOLUME_NAMES:
        stated = f"dcc:quantity[@id='{key}']/si:real/"
        if value := text(stated + "si:value"):
            volumes[key] = float(value), float(text(stated + "/si:valueExpandedMU"))
    return Attachments(
        text("dcc:uniqueIdentifier") if text("dcc:issueDate") else "",
        volumes,
        next((data for name, data in files.items() if name.endswith(RECORD_SUFFIX)), b""),
        files.get(SHEET_FILE, b""),
    )
