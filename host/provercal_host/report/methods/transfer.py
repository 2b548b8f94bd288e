"""What reports say of a volume transfer."""

from provercal_core.methods.transfer import Drop, TransferRun, TransferSheet
from provercal_host.report.method_report import MethodReport
from provercal_host.report.run_observations import (
    EMPTYING_KEYS,
    RunObservations,
    VesselRow,
    prover_row,
    scale_point_row,
)

_DROP_KEYS = (*EMPTYING_KEYS, "standard", "temperature", "reading", "typed")


class TransferReport(MethodReport[TransferSheet]):
    """Standards were emptied into the prover."""

    OWN_RUN_KEYS = ("drops",)

    def procedure(self) -> str:
        return "Volume transfer of water from calibrated standards, following NIST SOP 19."

    def observations(self) -> list[RunObservations]:
        return [transfer_observations(run) for run in self.sheet.run]


REPORT = TransferReport


def transfer_observations(run: TransferRun) -> RunObservations:
    drops = [
        standard_row(f"Drop {number} from {drop.standard}", drop)
        for number, drop in enumerate(run.drops, 1)
    ]
    return RunObservations(prover_row(run), drops, [scale_point_row(each) for each in run.points])


def standard_row(name: str, drop: Drop) -> VesselRow:
    temperatures = [drop.temperature]
    return VesselRow(name, drop, _DROP_KEYS, temperatures, drop.reading, drop.typed, drop.standard)
