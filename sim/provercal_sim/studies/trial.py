"""Run one whole job, from the office's lab file to the archived record, and audit it."""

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
    """One job's result, beside the simulator's truth."""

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
    """Work a scenario's job, with a fault if one is given. `narrate` prints its progress."""
    with simulated_site(scenario, seed, pace) as (bench, office):
        office.sync(bench)
        audit = Audit(bench)
        if narrate:
            bench.watchers.append(ProgressPrinter(bench.clock.now))
        if fault:
            audit.findings.excusing_deviations.append(fault.excusing_deviation)
            fault.inject(FaultContext(bench, office, scenario, audit.findings))
        bench.run_job()
        office.sync(bench)
        audit.close(office.records_of(bench))
        calibration = office.calibration(scenario.job)
        return Trial(bench.rig.true_volume_l, calibration, bench.clock.time, audit.findings)
