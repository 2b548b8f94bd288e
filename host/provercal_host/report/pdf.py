"""Typesets PDFs with Typst. A template is fixed, and gets all its text as data."""

import json
import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path

import font_roboto
import typst

from provercal_core import VERSION
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import require_suffix, write_whole
from provercal_host.report.blocks import Section

_FOLDER = Path(__file__).parent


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


def write_report(report: PdfReport, path: Path, fonts: Sequence[Path] = ()) -> None:
    require_suffix(path, ".pdf")
    write_whole(path, typeset(_FOLDER / "report.typ", asdict(report), str(date.today()), fonts))


def typeset(
    template: Path,
    data: Mapping[str, object],
    day: str,
    fonts: Sequence[Path] = (),
    files: dict[str, bytes] | None = None,
) -> bytes:
    """Return a PDF/A-3 that is dated `day`.

    The template finds `data` in `sys.inputs.data`. It can read only blocks.typ and `files`.
    """
    sources = {"main.typ": template, "blocks.typ": _FOLDER / "blocks.typ"}
    contents = {name: path.read_bytes() for name, path in sources.items()} | (files or {})
    for number, font in enumerate(fonts):  # Typst finds fonts only in folders, and by their suffix
        with refusals_in(font):
            contents[f"font-{number}.ttf"] = font.read_bytes()
    try:
        # Windows cannot delete a font that Typst still holds open.
        with tempfile.TemporaryDirectory(prefix="provercal-", ignore_cleanup_errors=True) as folder:
            for name, content in contents.items():
                Path(folder, name).write_bytes(content)
            return typst.compile(
                str(Path(folder, "main.typ")),
                font_paths=[font_roboto.font_directory, folder],
                ignore_system_fonts=True,
                sys_inputs={"data": json.dumps(data)},
                pdf_standards=["a-3b"],
                timestamp=datetime.fromisoformat(day).replace(tzinfo=UTC),
            )
    except typst.TypstError as error:
        # Typst's errors have no codes. If its wording changes, the general refusal below is given.
        if missing := re.search(r"the text (.*) could not be displayed", error.message):
            raise Refusal(
                f"the fonts have no letter for {missing[1].strip('`')}. Name a font file that has "
                "it in the lab file, as `fonts` under [certificate]"
            ) from error
        raise Refusal(f"the document cannot be typeset: {error.message}") from error
