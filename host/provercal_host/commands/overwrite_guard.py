"""Keeps a command from overwriting an issued certificate."""

from pathlib import Path

from provercal_host.errors import Refusal
from provercal_host.files import is_file, read_bytes

_LARGEST_PDF_MB = 500


def refuse_to_replace_a_certificate(path: Path, unless_it_is: bytes = b"") -> None:
    """Refuse a path that holds an issued certificate, unless its bytes are `unless_it_is`.

    The file itself says whether it was issued, so one from another archive is protected too.
    """
    if not is_file(path) or (held := read_bytes(path, _LARGEST_PDF_MB)) == unless_it_is:
        return
    from provercal_host.verification.attachments import UnreadablePdf, read_attachments

    try:
        attached = read_attachments(held)
    except UnreadablePdf:
        return
    if attached and attached.number:
        raise Refusal(
            f"{path}: is the issued certificate {attached.number}, and was left as it is. "
            "Choose another name with -o, or move that file away"
        )
