"""Works a scenario on a real folder, and prints each entry once the screen has moved past it."""

import json
import sys
from pathlib import Path

from provercal_firmware.storage import Folder
from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS

scenario, printed = SCENARIOS[sys.argv[1]], []
bench = Bench(scenario, 1, files=Folder(Path(sys.argv[2])))


def tell(screen):
    session = bench.controller.guide.session
    for entry in session.journal.entries[len(printed) :] if session else ():
        printed.append(entry)
        print(json.dumps(entry), flush=True)


with simulated_site(scenario, 1, QUICK_PACE) as (_, office):
    office.sync(bench)
bench.watchers.append(tell)
bench.run_job()
