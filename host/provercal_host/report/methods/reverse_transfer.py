"""What reports say of a reverse transfer."""

from provercal_core.methods.reverse_transfer import Received, ReverseTransferSheet
from provercal_host.report.method_report import MethodReport
from provercal_host.report.methods.transfer import standard_row
from provercal_host.report.run_observations import (
    RunObservations,
    VesselRow,
    glassware_text,
    prover_row,
    scale_point_row,
)


class ReverseTransferReport(MethodReport[ReverseTransferSheet]):
    """The prover was emptied into a standard."""

    OWN_RUN_KEYS = ("received",)

    def procedure(self) -> str:
        return (
            "The prover's water was delivered into a calibrated standard with a neck scale, "
            "following NIST SP 250-72 4.2.3."
        )

    def observations(self) -> list[RunObservations]:
        return [
            RunObservations(
                prover_row(run),
                [_received_row(run.received)],
                [scale_point_row(each) for each in run.points],
            )
            for run in self.sheet.run
        ]


REPORT = ReverseTransferReport


def _received_row(received: Received) -> VesselRow:
    row = standard_row("Received in " + received.standard, received)
    row.glassware = glassware_text(received.added, received.removed)
    row.known_keys = [*row.known_keys, "added", "removed"]
    return row
