"""The folder that takes a job's certificates and its summary. No other file in it is replaced."""

import io
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from pypdf import PdfReader

from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, read_bytes, safe_file_name, write_whole

_LARGEST_PDF_MB = 500


class FolderRefusal(Refusal):
    """The folder cannot take a new certificate, so no more are issued."""


class JobFolder:
    """Names and writes the files. It makes the folder if need be."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with refusals_in(path):
            if path.suffix.lower() == ".pdf" or path.is_file():
                raise Refusal(f"{path}: with --all, -o names a folder, and not a file")
            path.mkdir(parents=True, exist_ok=True)

    def file_of(self, number: str) -> Path:
        return self.path / f"{safe_file_name(number)}.pdf"

    def require_free(self, number: str) -> None:
        """Refuse a new number whose file is there. It may be another archive's certificate."""
        if self.file_of(number).exists():
            raise FolderRefusal(
                f"{self.file_of(number)}: is there already, though this archive has not issued "
                f"{number}. Check that this is the lab's one archive. Then move that file away, "
                "or choose another folder with -o"
            )

    def put(self, number: str, pdf: bytes) -> bool:
        """Write a certificate unless it is there. Return True if it was written."""
        path = self.file_of(number)
        if not is_file(path):
            write_whole(path, pdf)
            return True
        if read_bytes(path, _LARGEST_PDF_MB) != pdf:
            raise Refusal(f"{path}: is not the file that was issued, and was left as it is")
        return False

    def summary_file(self, job: str, title: str, taken: Sequence[Path]) -> Path:
        """Return the first name that is free, or that holds an earlier summary of this title."""
        stem = f"{safe_file_name(job)}-summary"
        paths = (self.path / f"{stem}{f'-{n}' if n > 1 else ''}.pdf" for n in count(1))
        return next(
            path
            for path in paths
            if path not in taken and (not path.exists() or _title_of(path) == title)
        )


def _title_of(path: Path) -> str | None:
    data = read_bytes(path, _LARGEST_PDF_MB) if is_file(path) else b""
    if not data.startswith(b"%PDF-"):
        return None
    try:
        metadata = PdfReader(io.BytesIO(data), strict=True).metadata
        return metadata.title if metadata else None
    except Exception:  # a damaged PDF makes pypdf raise errors of nearly any type
        return None
