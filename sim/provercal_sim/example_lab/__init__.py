"""Writes a simulated lab with a year of history, for someone who wants to look around the office.

`history.py` lists the jobs, and `lab_file.py` makes the register. Each job is really worked on a
simulated rig, and then archived, reviewed and issued by the office's own code.
"""

import json
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from random import Random
from typing import Any

from provercal_host import find_calibration
from provercal_host.archive import open_archive
from provercal_host.archive.importing import Importer
from provercal_host.certificate import CertificateWriter, open_writer
from provercal_host.certificate.issuing import Issuer, IssueRequest
from provercal_host.certificate.options import certificate_options_of
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import ARCHIVE_FILE, EXAMPLE_MARKER, LAB_FILE
from provercal_host.parsing import parse_table
from provercal_host.register import Register, read_register
from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.devices.disk import Disk
from provercal_sim.example_lab.history import HISTORY, PastJob
from provercal_sim.example_lab.lab_file import job_number, lab_file_text
from provercal_sim.studies.coverage.quick_job import work_job
from provercal_sim.world.example_rig import build_rig
from provercal_wire.packs import Pack

_MARKER_TEXT = "This lab is SIMULATED. Nothing in it was measured. You may delete this folder.\n"
_SLIP = "12 Example Street, Example Town"


def write_example_lab(folder: Path, today: date, show: Callable[[int, int, str], None]) -> None:
    """Write the lab into a new or empty folder, completely or not at all.

    `show` is told how many jobs are done, how many there are, and which comes next.
    """
    folder = folder.resolve()
    with refusals_in(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise Refusal(f"{folder}: is not empty. The example lab needs a folder of its own")
    with tempfile.TemporaryDirectory(prefix="provercal-") as scratch:
        draft = Path(scratch)
        (draft / EXAMPLE_MARKER).write_text(_MARKER_TEXT, encoding="utf-8")
        (draft / LAB_FILE).write_text(lab_file_text(today), encoding="utf-8")
        register = read_register(draft / LAB_FILE)
        with open_writer(certificate_options_of(register)) as writer:
            year = _Year(draft, register, writer, today, Disk())
            for done, job in enumerate(HISTORY):
                show(done, len(HISTORY), f"Calibrating {job.prover} on {year.day_of(job)}")
                year.work(job, seed=done)
        with refusals_in(folder):
            # The lab file comes last, since it is what makes a folder a lab.
            for name in (EXAMPLE_MARKER, ARCHIVE_FILE, LAB_FILE):
                shutil.copyfile(draft / name, folder / name)
    show(len(HISTORY), len(HISTORY), f"Wrote the example lab in {folder}")


@dataclass
class _Year:
    """Works the past jobs in turn, with one controller and one archive."""

    folder: Path
    register: Register
    writer: CertificateWriter
    today: date
    controller_disk: Disk

    def day_of(self, job: PastJob) -> date:
        return self.today - timedelta(job.days_ago)

    def work(self, job: PastJob, seed: int) -> None:
        then = parse_table(lab_file_text(self.today, job).encode(), self.register.path)
        pack, day = Register(then, self.register.path).pack_for(), self.day_of(job)
        if not job.typed:
            record = self._work_with_the_controller(job, pack, seed)
        elif not job.corrected:
            record = self._type_in(_clipboard_sheet(job, pack, seed, day))
        else:
            sheet = _clipboard_sheet(job, pack, seed, day)
            slipped = self._type_in(sheet | {"job": sheet["job"] | {"customer_address": _SLIP}})
            number = self._issue(slipped, day + timedelta(1))
            reason = "The customer's address was mistyped"
            self._issue(self._type_in(sheet, slipped), day + timedelta(8), number, reason)
            return
        if job.issued:
            self._issue(record, day + timedelta(1))

    def _work_with_the_controller(self, job: PastJob, pack: Pack, seed: int) -> str:
        bench = Bench(_scenario(job), seed, QUICK_PACE, self.controller_disk)
        bench.morning = datetime.combine(self.day_of(job), time(9)).astimezone()
        office = SimulatedOffice(self.folder / ARCHIVE_FILE, pack)
        office.sync(bench)
        bench.run_for(0.5)
        bench.run_job()
        return office.sync(bench).archived[-1]

    def _type_in(self, sheet: dict[str, Any], amends: str = "") -> str:
        path = self.folder / f"{sheet['job']['id']} {sheet['prover']['id']}.json"
        path.write_text(json.dumps(sheet), encoding="utf-8")
        with open_archive(self.folder / ARCHIVE_FILE, create=True) as archive:
            importer = Importer(archive, lambda line: None, lambda name: False)
            importer.import_file(path, self.register, amends)
        return importer.archived[-1]

    def _issue(self, record: str, day: date, corrects: str = "", reason: str = "") -> str:
        request = IssueRequest(self.writer.options.authorised_by, "", corrects, reason)
        with open_archive(self.folder / ARCHIVE_FILE) as archive:
            issuer = Issuer(archive, self.register, self.writer, day)
            calibration = find_calibration.in_archive(record, archive)
            issuer.review(calibration)
            return issuer.issue(calibration, request)[0].number


def _scenario(job: PastJob) -> Scenario:
    """The job's scenario, with a prover whose true error is the history's and not a random one."""
    usual = SCENARIOS[job.scenario]
    litres = usual.nameplate.delivered_l * (1 + job.error_ppm / 1e6)
    prover = replace(usual.nameplate, name=job.prover, delivered_l=litres)
    return replace(usual, job=job_number(job), nameplate=prover, error_range=(0.0, 0.0))


def _clipboard_sheet(job: PastJob, pack: Pack, seed: int, day: date) -> dict[str, Any]:
    """Work a job without a controller. A clipboard has no times for the air's readings."""
    rig = build_rig(_scenario(job), Random(f"{seed} world"))
    sheet: dict[str, Any] = work_job(
        pack.for_job(pack.jobs[0]), rig, seed, day.isoformat()
    ).sheet_to_compute()
    for table in (sheet["job"], *sheet["run"]):
        table.get("air", {}).pop("time", None)
    return sheet
