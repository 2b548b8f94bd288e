"""Typesets PDFs with Typst. A template is fixed, and gets all its text as data."""

import io
import json
import re
import tempfile
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path
from typing import cast

import font_roboto
import typst

from provercal_core import VERSION
from provercal_host.errors import Refusal, refusals_in
from provercal_host.report.blocks import Section

_FOLDER = Path(__file__).parent
_TYPE_SIZES = (8.5, 8.0, 7.5, 7.0)  # in points; smaller type is hard to read
_PIXELS_PER_INCH = 130


@dataclass
class PdfReport:
    """Any PDF other than a certificate. `report.typ` lays it out."""

    title: str
    subject: str
    sections: list[Section]
    lab: str = ""
    simulated: bool = False
    paper: str = "a4"
    made: str = field(default_factory=lambda: f"{date.today()}, provercal {VERSION}")


class Typesetter:
    """One Typst compiler with its fonts, for any number of PDFs. `open_typesetter` makes one."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        fonts = [font_roboto.font_directory, str(folder)]
        self._compiler = typst.Compiler(root=folder, font_paths=fonts, ignore_system_fonts=True)
        # The last few PDFs, each with its template and its data.
        self._recent: deque[tuple[bytes, str, str]] = deque(maxlen=len(_TYPE_SIZES))

    def typeset(self, template: str, data: Mapping[str, object], day: str) -> bytes:
        """Return a PDF/A-3 that is dated `day`. The template finds `data` in `sys.inputs.data`."""
        as_json = json.dumps(data)
        try:
            pdf = self._compiler.compile(
                self._folder / template,
                sys_inputs={"data": as_json},
                pdf_standards=["a-3b"],
                timestamp=datetime.fromisoformat(day).replace(tzinfo=UTC),
            )
        except typst.TypstError as error:
            # Typst's errors have no codes. If its wording changes, the general refusal is given.
            if missing := re.search(r"the text (.*) could not be displayed", error.message):
                raise Refusal(
                    f"the fonts have no letter for {missing[1].strip('`')}. Name a font file that "
                    "has it in the lab file, as `fonts` under [certificate]"
                ) from error
            raise Refusal(f"the document cannot be typeset: {error.message}") from error
        self._recent.append((cast("bytes", pdf), template, as_json))  # only pictures are a list
        return self._recent[-1][0]

    def pictures_of(self, pdf: bytes) -> list[bytes]:
        """Draw each page as a PNG file. `pdf` must be the document that was just typeset."""
        template, data = next((name, data) for each, name, data in self._recent if each == pdf)
        pages = self._compiler.compile(
            self._folder / template, format="png", ppi=_PIXELS_PER_INCH, sys_inputs={"data": data}
        )
        return pages if isinstance(pages, list) else [cast("bytes", pages)]

    def typeset_on_one_page(self, template: str, data: Mapping[str, object], day: str) -> bytes:
        """Use the largest type that gives one page. The template finds its size in `type_size`.

        If even the smallest takes more pages, use the largest. Nothing is left out.
        """
        attempts = (self.typeset(template, {**data, "type_size": pt}, day) for pt in _TYPE_SIZES)
        largest = next(attempts)
        if page_count(largest) != 2:  # three pages never shrink to one
            return largest
        return next((pdf for pdf in attempts if page_count(pdf) == 1), largest)


@contextmanager
def open_typesetter(
    templates: Path, fonts: Sequence[Path] = (), files: Mapping[str, bytes] | None = None
) -> Iterator[Typesetter]:
    """Set Typst up for the templates in a folder. They can read only blocks.typ and `files`."""
    sources = [_FOLDER / "blocks.typ", *templates.glob("*.typ")]
    contents = {path.name: path.read_bytes() for path in sources} | dict(files or {})
    for number, font in enumerate(fonts):  # Typst finds fonts only in folders, and by their suffix
        with refusals_in(font):
            contents[f"font-{number}.ttf"] = font.read_bytes()
    # Windows cannot delete a font that Typst still holds open.
    with tempfile.TemporaryDirectory(prefix="provercal-", ignore_cleanup_errors=True) as folder:
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)
        yield Typesetter(Path(folder))


def report_pdf(report: PdfReport, fonts: Sequence[Path] = ()) -> bytes:
    with open_typesetter(_FOLDER, fonts) as typesetter:
        return typesetter.typeset("report.typ", asdict(report), str(date.today()))


def page_count(pdf: bytes) -> int:
    """Count the pages of a PDF that was typeset here."""
    from pypdf import PdfReader  # slow to load, and seldom needed

    return len(PdfReader(io.BytesIO(pdf)).pages)
