"""What reports say of a calibration with a weigh tank."""

from provercal_core.methods.weigh_tank import TankRun, WeighTankSheet
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings


class WeighTankReport(GravimetricReport[WeighTankSheet]):
    """The prover was emptied into a tank, which was weighed."""

    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "weighings")

    def procedure(self) -> str:
        return (
            "The prover's water was delivered into a tank and weighed, following NIST SP 250-72 "
            "4.1.4."
        )

    def run_weighings(self) -> list[NamedWeighings]:
        return [tank_weighings(run) for run in self.sheet.run]


REPORT = WeighTankReport


def tank_weighings(run: TankRun) -> NamedWeighings:
    return [
        (f"Tank {number}, {state}", weighing)
        for number, load in enumerate(run.weighings, 1)
        for state, weighing in (("full", load.full), ("empty", load.empty))
    ]
