"""The one-page report that a crew leaves with the customer. It is no certificate."""

import json
import re
import unicodedata
from dataclasses import asdict
from pathlib import Path

from provercal_firmware import record_contents
from provercal_firmware.preliminary_report.page import page_of
from provercal_wire.records import FINISHED, Record

_TEMPLATE = Path(__file__).with_name("report.typ")
_LONGEST_NAME_PART = 40


def pdf_of(record: Record) -> bytes:
    """Return the report of a finished record as a PDF. Raise ValueError for any other record.

    The same record always gives the same bytes.
    """
    if record.status != FINISHED:
        raise ValueError(f"record {record.name} has no result to report: it is {record.status}")
    # Imported here, so that the controller pays for the typesetter only when it makes a report.
    import font_roboto
    import typst

    # Not PDF/A, which would refuse the whole page for one letter that the fonts lack.
    return typst.compile(
        _TEMPLATE.read_bytes(),
        root=str(_TEMPLATE.parent),
        font_paths=[font_roboto.font_directory],
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(asdict(page_of(record)))},
    )


def file_name(record: Record) -> str:
    """Return a file name that is safe on FAT, and that no other record's report has."""
    sheet = record_contents.sheet_of(record)
    mark, prover = "SIMULATED" if sheet.job.simulated else "", sheet.prover.id
    parts = (_safe_on_fat(part) for part in ("preliminary", mark, prover, record.name))
    return "_".join(part for part in parts if part) + ".pdf"


def _safe_on_fat(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub("[^A-Za-z0-9]+", "-", unaccented)[:_LONGEST_NAME_PART].strip("-")
