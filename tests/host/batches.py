"""A job of ordinary test measures, as a controller would sign it."""

from pathlib import Path

from provercal_core import VERSION, compute, resolve
from provercal_host.archive import open_archive
from provercal_host.archive.importing import Importer
from provercal_wire import records, signatures
from provercal_wire.packs import order_id
from tests.sheets import changed

JOB = "J-7"
_SIGNER = signatures.Signer(bytes(range(32)))
_STEEL = {"reference_temperature": "60 degF", "expansion": "stainless"}


def measure(prover, readings=(0, 0), changes=None):
    """5 gal of water in each run, so a reading of −h in³ is an error of +h in³.

    The tolerance is 0.58 in³, and U about 0.24 in³. A pair of readings is an adjustment.
    """
    drop = {"standard": "W-5", "temperature": "60 degF"}
    runs = [{"drops": [drop], "temperature": "60 degF"} for _ in readings]
    for run, reading in zip(runs, readings, strict=True):
        values = reading if isinstance(reading, tuple) else (reading,)
        run |= {
            k: f"{v} in3" for k, v in zip(("reading", "adjusted_reading"), values, strict=False)
        }
    standard = {"id": "W-5", "volume": "5 gal", "expanded_uncertainty": "0.0003 gal", "k": 2}
    sheet = {
        "format": 1,
        "method": "transfer",
        "lab": {"name": "Example Lab", "address": "1 Example Road"},
        "job": {"id": JOB, "date": "2026-03-04", "place": "laboratory", "operator": "Operator 1"}
        | {"customer": "Example Customer", "customer_address": "2 Example Street"},
        "prover": {"id": prover, "nominal": "5 gal", "division": "1 in3", "tolerance": "0.05 %"}
        | {"emptying": "pour", "condition": "Clean", **_STEEL},
        "standard": [standard | _STEEL | {"certificate": "EX-5"}],
        "uncertainty": {
            "reading_per_division": "10 %",
            "process_sd": "0.05 in3",
            "process_dof": 30,
        },
        "run": runs,
    }
    return changed(sheet, changes or {})


def synced(*sheets, status=records.FINISHED, reason="", path="archive.sqlite"):
    """Archives each sheet as the next record of one controller. Gives their names."""
    key = _SIGNER.public_key
    controller = signatures.controller_name(key)
    with open_archive(Path(path), create=True) as archive, archive.writing():
        importer = Importer(archive, lambda line: None, lambda name: True)
        importer.trust(key)
        for sheet in sheets:
            last, whole = archive.last_sequence(controller), resolve(sheet)
            record = records.Record(
                *(controller, last + 1),
                archive.digest_of(records.record_name(controller, last)) or "",
                order_id(sheet["job"]["id"], sheet["prover"]["id"]),
                *(status, reason, VERSION, whole),
                compute(whole) if status == records.FINISHED else {},
                [],
            )
            importer.import_record(records.sign(record, _SIGNER), key, record.sequence)
    assert not importer.set_aside
    return importer.archived
