"""A whole job, from the office's lab file to the archived record, beside the truth."""

from dataclasses import dataclass

from provercal_host.calibration import Calibration
from provercal_sim.bench import REAL_PACE, Pace
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.progress import ProgressPrinter
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.studies.audit import Audit, AuditFindings
from provercal_sim.studies.faults import Fault, FaultContext


@dataclass
class Trial:
    true_volume_l: float  # of the prover as left
    calibration: Calibration
    simulated_s: float
    findings: AuditFindings


def run_trial(
    scenario: Scenario,
    seed: int,
    narrate: bool = False,
    pace: Pace = REAL_PACE,
    fault: Fault | None = None,
) -> Trial:
    with simulated_site(scenario, seed, pace) as (bench, office):
        office.sync(bench)
        audit = Audit(bench)
        if narrate:
            bench.watchers.append(ProgressPrinter(bench.clock.now))
        if fault:
            audit.findings.excuses.append(fault.excuse)
            fault.play(FaultContext(bench, office, scenario, audit.findings))
        bench.run_job()
        office.sync(bench)
        audit.close(office.records_of(bench))
        calibration = office.calibration(scenario.job)
        return Trial(bench.rig.true_volume_l, calibration, bench.clock.time, audit.findings)
