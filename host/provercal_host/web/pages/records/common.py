"""What the pages of records and charts share: the register, boxes, paging and downloads."""

import io
from dataclasses import dataclass, field
from datetime import date
from pathlib import PurePath

import flask

from provercal_core import SheetError
from provercal_core.schema.kinds import TEXT
from provercal_core.schema.table import read_alone
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.report.blocks import sentence_case
from provercal_host.web.lab_folder import current_lab

PAGE_SIZE = 50
_MIME_TYPES = {".pdf": "application/pdf", ".zip": "application/zip"}


def register_if_started() -> Register | None:
    """Raises Refusal if the register has mistakes."""
    lab = current_lab()
    return lab.register() if lab.is_started else None


def register_or_mistakes() -> tuple[Register | None, bool]:
    """Return the register, and False. If it has mistakes, return None and True."""
    try:
        register = register_if_started()
        if register:
            register.certificate_settings()  # only this refuses a mistake in that part
    except Refusal:
        return None, True
    return register, False


def check_standard_ids(register: Register | None) -> list[str]:
    return [each.prover.id for each in register.chart_settings.check_standards] if register else []


def signer_names(register: Register | None) -> list[str]:
    """The names to offer in a box that asks who. The one who usually authorises is first."""
    if register is None:
        return []
    names = [each.name for each in register.lab_file.operator]
    return list(dict.fromkeys(filter(None, [register.lab_file.certificate.authorised_by, *names])))


@dataclass
class TypedBoxes:
    """Reads the boxes of the request's form, and keeps a message for each that is wrong."""

    errors: dict[str, str] = field(default_factory=dict)

    def typed(self, name: str, default: str = "") -> str:
        return flask.request.values.get(name, default)

    def text(self, name: str, if_empty: str) -> str:
        """Read a text that must be given. It passes the same checks as a sheet's text."""
        try:
            text = read_alone(TEXT, self.typed(name))
        except SheetError as error:
            self.errors[name] = f"{sentence_case(error.cause)}."
            return ""
        if not text:
            self.errors[name] = if_empty
        return text

    def day(self, name: str) -> str:
        """Read a date that may be left empty."""
        typed = self.typed(name).strip()
        try:
            return date.fromisoformat(typed).isoformat() if typed else ""
        except ValueError:
            self.errors[name] = "Give a date like 2026-03-04."
            return ""

    def days(self) -> tuple[str, str]:
        """Read the boxes `since` and `until`."""
        since, until = self.day("since"), self.day("until")
        if since and until and until < since:
            self.errors["until"] = "This is before the first day."
        return since, until


def page_number() -> int:
    """The page of a list that was asked for, from 1."""
    return min(max(flask.request.args.get("page", 1, type=int), 1), 10**9)


def file_response(data: bytes, name: str, to_view: bool = False) -> flask.Response:
    """Send a PDF or a zip. The browser saves it, unless it is `to_view`."""
    mime_type = _MIME_TYPES[PurePath(name).suffix]
    return flask.send_file(io.BytesIO(data), mime_type, not to_view, name)
