"""The signed record of one job. Its file has a line with the signature, then the signed bytes."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from provercal_wire import FormatError, json_bytes, signatures

FORMAT = 1
LARGEST_BYTES = 2_000_000
FINISHED, ABANDONED, UNFINISHED = "finished", "abandoned", "unfinished"
PROBE_CHECK = "probe check"

_MARK = "provercal_record"


@dataclass(frozen=True)
class Record:
    """A job's sheet, result and journal, each as JSON.

    Only a finished record has a `result`. Any other has a `reason`, and its sheet so far.
    """

    controller: str
    sequence: int
    previous: str  # the digest of the controller's record before this one, or ""
    job: str
    status: str
    reason: str
    core_version: str
    sheet: dict[str, object]
    result: dict[str, object]
    journal: list[Mapping[str, object]]

    @property
    def name(self) -> str:
        return record_name(self.controller, self.sequence)


def record_name(controller: str, sequence: int) -> str:
    return f"{controller}-{sequence:04d}"


def sign(record: Record, signer: signatures.Signer) -> bytes:
    """Return the record's file."""
    body = json_bytes.dump({"format": FORMAT, **asdict(record)}) + b"\n"
    head = {_MARK: FORMAT, "key": signer.public_key, "signature": signer.sign(body)}
    return json_bytes.dump(head) + b"\n" + body


def claimed_key(data: bytes) -> str:
    """Return the public key that a record's file names. The key is not checked."""
    return json_bytes.take(json_bytes.load(data.partition(b"\n")[0]), "key", str)


def is_record(data: bytes) -> bool:
    """Whether a file starts as a record does. Its signature is not checked."""
    return _MARK.encode() in data[:40]


def read_verified(data: bytes, expected_key: str | None = None) -> Record:
    """Check a file's signature, and return its record. Raise FormatError if either is bad."""
    line, _, body = data.partition(b"\n")
    head = json_bytes.load(line)
    json_bytes.require_version(head, _MARK, FORMAT)
    key = json_bytes.take(head, "key", str)
    if not signatures.is_signed(body, json_bytes.take(head, "signature", str), key):
        raise FormatError("its signature does not match: it was altered or damaged")
    if expected_key not in (None, key):
        raise FormatError("it was signed by another controller's key")
    table = json_bytes.load(body)
    json_bytes.require_version(table, "format", FORMAT)
    record = json_bytes.build(Record, table)
    if record.controller != signatures.controller_name(key):
        raise FormatError("it names one controller and was signed by another")
    return record
