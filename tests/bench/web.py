"""The office in a browser on two large archives. Each page comes whole from the real server."""

import contextlib
import http.client
import io
import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

from provercal_host import cli
from provercal_host.archive import open_archive
from provercal_host.calibration import Calibration
from provercal_host.register import EXAMPLE
from provercal_host.web.server import open_office
from provercal_wire import records
from tests.bench.measuring import seconds, show
from tests.bench.office import big_archive, worked_job

TARGET_S, REPEATS = 0.3, 7
# Each page's address, and a text that proves that it is the right page.
PAGES = {
    "the list": ("records", "Older"),
    "its page 150": ("records?page=150", "7451 to 7500"),
    "a search with many hits": ("records?q=customer+217", "Customer 217"),
    "a search for one prover": ("records?q=P-1234", "P-1234"),
    "a search with no hit": ("records?q=nothing", "No record matches"),
    "to review, with one among them": ("records?stage=review", "{draft}"),
    "held, with none among them": ("records?stage=held", "Nothing is held"),
    "one customer's issued records": ("records?stage=issued&customer=Customer+217", "C-"),
    "a record to review": ("record?name={draft}", "Issue the certificate"),
    "an issued record": ("record?name={issued}", "Download the PDF"),
    "Today, while it reads the charts": ("", "{draft}"),  # last, since that goes on in a thread
}


def big_lab(folder, count, record, signer):
    """The example register, `count` summaries, and two true records, of which one is issued."""
    folder.mkdir()
    lab, path = shutil.copy(EXAMPLE, folder / "lab.toml"), folder / "archive.sqlite"
    big_archive(path, count, record, len(records.sign(record, signer)))
    issued, draft = (replace(record, sequence=number) for number in (1, 2))
    with open_archive(path) as archive:
        archive.add_controller(record.controller, signer.public_key)
        for each in (issued, draft):
            archive.add(each, records.sign(each, signer), Calibration.from_json(each.sheet))
    flags = ("--by", "Operator 1", "--lab", lab, "--archive", path, "-o", folder / "c.pdf")
    with contextlib.redirect_stdout(io.StringIO()):
        assert cli.main(["issue", issued.name, *map(str, flags)]) == 0
    return {"issued": issued.name, "draft": draft.name}


def times_of(office, address, proof):
    """The seconds of the first request, the median of the later ones, and their mean CPU time."""
    server = urlsplit(office)

    def fetch():
        with contextlib.closing(http.client.HTTPConnection(server.netloc)) as connection:
            connection.request("GET", server.path + address)
            answer = connection.getresponse()
            assert (answer.status, proof in answer.read().decode()) == (200, True), address

    first, start = seconds(fetch), time.process_time()  # the first also compiles the templates
    return first, seconds(fetch, REPEATS), (time.process_time() - start) / REPEATS


def main():
    record, signer = worked_job()
    for count in (10_000, 100_000):
        with tempfile.TemporaryDirectory() as scratch:
            names = big_lab(folder := Path(scratch, "lab"), count, record, signer)
            show(f"{count:,} records", f"median of {REPEATS}; CPU; first request")
            with open_office(folder) as office:
                for label, page in PAGES.items():
                    first, median, cpu = times_of(office, *(text.format(**names) for text in page))
                    missed = f"  OVER {TARGET_S} s" * (median > TARGET_S)
                    show("  " + label, f"{median:.3f} s; {cpu:.3f} s; {first:.3f} s{missed}")
