"""A whole job, from the office's lab file to the archived record, beside the truth."""

from dataclasses import dataclass

from provercal_host.calibration import Calibration
from provercal_sim.audit import Audit, Findings
from provercal_sim.bench import TRUE_PACE, Pace
from provercal_sim.faults import Fault, Scene
from provercal_sim.narration import Progress
from provercal_sim.office import site
from provercal_sim.scenarios import Scenario


@dataclass
class Trial:
    true_volume_l: float  # of the prover as left
    calibration: Calibration
    simulated_s: float
    findings: Findings


def run_trial(
    scenario: Scenario,
    seed: int,
    narrate: bool = False,
    pace: Pace = TRUE_PACE,
    fault: Fault | None = None,
) -> Trial:
    with site(scenario, seed, pace) as (bench, office):
        office.sync(bench)
        audit = Audit(bench)
        if narrate:
            bench.watchers.append(Progress(bench.clock.now))
        if fault:
            audit.findings.excuses.append(fault.excuse)
            fault.play(Scene(bench, office, scenario, audit.findings))
        bench.run_job()
        office.sync(bench)
        audit.close(office.records_of(bench))
        calibration = office.calibration(scenario.job)
        return Trial(bench.rig.true_volume_l, calibration, bench.clock.time, audit.findings)
