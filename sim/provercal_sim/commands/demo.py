"""The demo: send jobs over a real serial port, work them, sync back and write certificates."""

import shutil
import tempfile
from pathlib import Path

from provercal_host import register
from provercal_host.calibration import Calibration
from provercal_host.certificate import write_certificate
from provercal_host.errors import refusals_in
from provercal_host.sync.link import open_port
from provercal_sim.bench import Bench
from provercal_sim.bench.null_modem import NullModem, connect_controller, null_modem, serving_link
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.progress import ProgressPrinter
from provercal_sim.bench.scenarios import SCENARIOS, Scenario
from provercal_sim.commands import terminal_output
from provercal_sim.devices.disk import Disk

# Each scenario, and the prefix of its files. The prefix keeps the demo off a real lab's files.
_JOBS = (("transfer", "demo"), ("lpg", "demo-lpg"))


def demo(out: Path, seed: int) -> None:
    """Run the demo, and leave its lab file, archive, records and certificates in `out`."""
    with refusals_in(out):
        out.mkdir(parents=True, exist_ok=True)
        files = {"Lab file": Path(shutil.copyfile(register.EXAMPLE, out / "demo-lab.toml"))}
    with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
        office = SimulatedOffice(
            Path(folder, "archive.sqlite"), register.read_pack(register.EXAMPLE), _say
        )
        verdicts, disk = [], Disk()
        for name, stem in _JOBS:
            bench = Bench(SCENARIOS[name], seed, files=disk)
            calibration = _work(SCENARIOS[name], bench, office)
            verdicts.append(terminal_output.verdict(calibration, bench.rig.true_volume_l))
            files |= _keep(calibration, bench, out, stem)
        with refusals_in(out):
            files["Archive"] = Path(shutil.copyfile(office.archive, out / "demo-archive.sqlite"))
    print("\n\n".join([*verdicts, "Files"]))
    for name, path in files.items():
        print(f"  {name:18} {path.resolve()}")


def _say(message: str) -> None:
    print(f"  {message}", flush=True)


def _work(scenario: Scenario, bench: Bench, office: SimulatedOffice) -> Calibration:
    """Send the job to the controller, let the operator work it, and sync its record back."""
    print(f"SIMULATED. {scenario.summary}.")
    with null_modem() as modem:
        connect_controller(bench, modem)
        print(f"\nThe office sends its jobs down {modem.host_path}")
        _sync_over(modem, bench, office)
        print("\nThe operator follows the controller (minutes:seconds on site)")
        bench.watchers.append(ProgressPrinter(bench.clock.now))
        bench.run_job()
        print("\nThe office brings the record up")
        _sync_over(modem, bench, office)
    print()
    return office.calibration(scenario.job)


def _keep(calibration: Calibration, bench: Bench, out: Path, stem: str) -> dict[str, Path]:
    """Write a job's certificate and record. Return their paths, by label."""
    store, prover = bench.controller.store, calibration.sheet.prover.id
    certificate, record = out / f"{stem}-certificate.pdf", out / f"{stem}.record"
    write_certificate(calibration, certificate)
    with refusals_in(out):
        record.write_bytes(store.record_bytes(store.sequences[-1]) or b"")
    return {f"{prover} certificate": certificate, f"{prover} record": record}


def _sync_over(modem: NullModem, bench: Bench, office: SimulatedOffice) -> None:
    with serving_link(modem, bench), open_port(modem.host_path) as line:
        office.sync(bench, line)
