"""The office of a simulated site: the real host code, with its own archive."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from provercal_host import find_calibration, register
from provercal_host.archive import open_archive
from provercal_host.archive.importing import Importer
from provercal_host.calibration import Calibration
from provercal_host.sync import Sync
from provercal_host.sync.link import Link, Transport
from provercal_host.sync.outgoing_pack import without_finished
from provercal_sim.bench import REAL_PACE, Bench, BenchLine, Pace
from provercal_sim.bench.scenarios import Scenario
from provercal_wire import records
from provercal_wire.packs import Pack


@dataclass
class SimulatedOffice:
    """An office that syncs in simulated time, trusts any controller, and sends `pack` unchanged."""

    archive: Path
    pack: Pack
    say: Callable[[str], None] = lambda message: None

    def sync(self, bench: Bench, line: Transport | None = None) -> Importer:
        """Send the open jobs and archive new records, over `line` or the bench's own cable."""
        with open_archive(self.archive, create=True) as archive:
            importer = Importer(archive, self.say, confirm_controller=lambda name: True)
            Sync(Link(line or BenchLine(bench)), importer).run(
                lambda *_: without_finished(self.pack, archive, self.say), bench.office_time()
            )
            return importer

    def calibration(self, name: str) -> Calibration:
        return find_calibration.archived(name, self.archive)

    def records_of(self, bench: Bench) -> list[records.Record]:
        """Return this bench's archived records, oldest first."""
        controller = bench.controller.store.name
        with open_archive(self.archive) as archive:
            names = (records.record_name(controller, n) for n in archive.sequences(controller))
            held = (archive.signed_bytes(name) for name in sorted(names))
            return [records.read_verified(*signed) for signed in held if signed]


@contextmanager
def simulated_site(
    scenario: Scenario, seed: int, pace: Pace = REAL_PACE
) -> Iterator[tuple[Bench, SimulatedOffice]]:
    """Yield a new bench, and an office with the example lab and a temporary archive."""
    with tempfile.TemporaryDirectory(prefix="provercal-") as folder:
        bench = Bench(scenario, seed, pace)
        yield (
            bench,
            SimulatedOffice(Path(folder, "archive.sqlite"), register.read_pack(register.EXAMPLE)),
        )
