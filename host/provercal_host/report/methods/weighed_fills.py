"""What reports say of a calibration by weighed fills."""

from provercal_core.methods.weighed_fills import WeighedFillsSheet
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings
from provercal_host.report.methods.weigh_tank import tank_weighings


class WeighedFillsReport(GravimetricReport[WeighedFillsSheet]):
    """The prover was filled with water that was weighed in a tank."""

    # The check of the filling time reports the longest duration.
    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "weighings", "duration")

    def procedure(self) -> str:
        return "The prover was filled with weighed water, following NIST SP 250-72 4.1.3."

    def run_weighings(self) -> list[NamedWeighings]:
        return [tank_weighings(run) for run in self.sheet.run]


REPORT = WeighedFillsReport
