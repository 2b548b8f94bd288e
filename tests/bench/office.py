"""Certificates and the archive, each at two sizes a factor of ten apart. Whole process."""

import json
import random
import tempfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from provercal_core import compute
from provercal_host.archive import open_archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.record_fields import equipment_in
from provercal_host.archive.summaries import summary_of
from provercal_host.calibration import Calibration
from provercal_host.register import EXAMPLE
from provercal_host.report.pdf import page_count
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_wire import records, signatures
from provercal_wire.packs import order_id
from tests.bench.measuring import PROVERCAL, one_process, show, whole_process
from tests.sheets import case, changed

QUERIES = (
    "records",
    "records customer 217",
    "records nothing",
    "history P-1234",
    "trace S-50 --since 2025-01-01",
    "chart",
)


def worked_job(scenario="transfer"):
    """A simulated controller's record, and its signer."""
    with simulated_site(SCENARIOS[scenario], 1, QUICK_PACE) as (bench, office):
        office.sync(bench)
        bench.run_job()
        office.sync(bench)
        (record,) = office.records_of(bench)
        return record, bench.controller.store.signer


def big_archive(path, count, record, size):
    """One record's summary, over 2,000 provers and 20 years. One in a hundred is an amendment."""
    first, name = summary_of(record, Calibration.from_json(record.sheet)), ""
    with open_archive(path, create=True) as archive, archive.writing():
        archive.add_controller("00000000", "")
        for number in range(count):
            amends = name if number % 100 == 99 else ""
            name, job = f"00000000-{number:06d}", f"J-{number}"
            day = str(date(2006, 1, 1) + timedelta(number * 7300 // count))
            prover, customer = f"P-{number % 2000}", f"Customer {number % 300}"
            row = (name, "00000000", number, job, prover, day, "finished", "", size)
            archive.database.execute(
                "INSERT INTO records VALUES (?,?,?,?,?,?,?,?,zeroblob(?))", row
            )
            summary = replace(first, name=name, date=day, job=job, prover=prover, customer=customer)
            archive.summaries.add(replace(summary, amends=amends), equipment_in(record.sheet))
            archive.certificates.add(
                IssuedCertificate(f"C-{number}", name, day, "Operator 1"), "", b""
            )


def signed_archive(path, count, record, signer):
    """A true chain of records, which `verify` checks and computes one by one."""
    calibration, previous = Calibration.from_json(record.sheet), ""
    with open_archive(path, create=True) as archive, archive.writing():
        archive.add_controller(record.controller, signer.public_key)
        for number in range(1, count + 1):
            record = replace(record, sequence=number, previous=previous, job=f"J-{number}")
            signed = records.sign(record, signer)
            archive.add(record, signed, calibration)
            previous = signatures.digest(signed)
            issued = IssuedCertificate(f"C-{number}", record.name, "2026-01-05", "Operator 1")
            archive.certificates.add(issued, "", b"")


def show_growth(label, command, small, large, repeats=3):
    """`small` and `large` end the command."""
    (a, a_mb), (b, b_mb) = (
        whole_process(PROVERCAL, *command, each, repeats=repeats) for each in (small, large)
    )
    show(label, f"{a:.2f} s, {b:.2f} s: {b / a:.1f} times as long; {a_mb:.0f} MB, {b_mb:.0f} MB")


def certificates(folder):
    usual, paths = case("transfer-fifteen-drops"), (folder / "1.json", folder / "10.json")
    longer = changed(usual, {"run": usual["run"] * 10})
    for path, sheet in zip(paths, (usual, longer), strict=True):
        path.write_text(json.dumps(sheet))
    label = f"a certificate of {len(usual['run'])} and {len(longer['run'])} runs of 15 drops"
    show_growth(label, ("certificate", "-o", folder / "c.pdf"), *paths, repeats=7)


def batch_archive(path, count, record, signer):
    """A job of `count` provers, each with its own signed record, serial number and readings."""
    previous, rng = "", random.Random(1)
    with open_archive(path, create=True) as archive, archive.writing():
        archive.add_controller(record.controller, signer.public_key)
        for number in range(1, count + 1):
            prover, reading = f"B-{number}", f"{rng.uniform(-0.8, 0.8):.2f} in3"
            changes = {f"run.{n}.reading": reading for n in range(len(record.sheet["run"]))}
            sheet = changed(record.sheet, changes | {"prover.id": prover, "job.id": "BATCH"})
            own = replace(record, sequence=number, previous=previous, job=order_id("BATCH", prover))
            own = replace(own, sheet=sheet, result=compute(sheet))
            signed = records.sign(own, signer)
            archive.add(own, signed, Calibration.from_json(sheet))
            previous = signatures.digest(signed)


def batches(folder):
    """One command issues a job, from an archive with no certificate, against the example lab."""
    record, signer = worked_job("hand-held")
    for count in (20, 200):
        archive, output = folder / f"batch-{count}.sqlite", folder / f"batch-{count}"
        batch_archive(archive, count, record, signer)
        flags = ("--by", "Operator 1", "--lab", EXAMPLE, "--archive", archive, "-o", output)
        elapsed, cpu, mb = one_process(PROVERCAL, "issue", "BATCH", "--all", "--short", *flags)
        assert [page_count(each.read_bytes()) for each in output.glob("C-*.pdf")] == [1] * count
        assert (output / "BATCH-summary.pdf").is_file()
        figures = f"{elapsed:.1f} s: {count / elapsed:.1f} a second; {cpu:.1f} s CPU; {mb:.0f} MB"
        show(f"issue --all --short, {count} certificates and a summary", figures)


def archives(folder):
    record, signer = worked_job()
    size, paths = len(records.sign(record, signer)), (folder / "1.sqlite", folder / "10.sqlite")
    for path, count in zip(paths, (10_000, 100_000), strict=True):
        big_archive(path, count, record, size)
    sizes = ", ".join(f"{path.stat().st_size / 1e9:.2f} GB" for path in paths)
    show("archives of 10,000 and 100,000 records", sizes)
    for query in QUERIES:
        show_growth("  " + query, (*query.split(), "--archive"), *paths)
    show_growth("  chart, with its PDF", ("chart", "-o", folder / "c.pdf", "--archive"), *paths)
    for path, count in zip(paths, (300, 3000), strict=True):
        path.unlink()
        signed_archive(path, count, record, signer)
    show_growth("verify, 300 and 3,000 records", ("verify", "--archive"), *paths, repeats=1)


def main():
    with tempfile.TemporaryDirectory() as folder:
        certificates(Path(folder))
        batches(Path(folder))
        archives(Path(folder))
