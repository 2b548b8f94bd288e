"""What reports say of a direct weighing."""

from typing import TYPE_CHECKING

from provercal_core.methods.weighing import DirectWeighingRun, DirectWeighingSheet
from provercal_core.schema.weighing import Substitution
from provercal_host.report.gravimetric import GravimetricReport, NamedWeighings
from provercal_host.report.run_observations import RunObservations
from provercal_host.report.scale_and_weights import weighing_text

if TYPE_CHECKING:
    from provercal_core.schema.weighing import Weighing


class DirectWeighingReport(GravimetricReport[DirectWeighingSheet]):
    """The prover itself was weighed."""

    OWN_RUN_KEYS = (*GravimetricReport.OWN_RUN_KEYS, "dry", "full", "drained")

    def procedure(self) -> str:
        if isinstance(self.sheet.run[0].full, Substitution):
            return "The prover was weighed by double substitution, following NIST SOP 15."
        return "The prover was weighed with and without its water, following NIST SP 250-72 4.1."

    def run_weighings(self) -> list[NamedWeighings]:
        return [_weighings(run) for run in self.sheet.run]

    def all_weighings(self) -> list["Weighing"]:
        of_points = [point.full for run in self.sheet.run for point in run.points if point.full]
        return super().all_weighings() + of_points

    def observations(self) -> list[RunObservations]:
        """A scale point that was weighed shows its weighing, in place of glassware."""
        observed = super().observations()
        for run, rows in zip(self.sheet.run, observed, strict=True):
            point_rows = rows.values[len(rows.values) - len(run.points) :]
            for point, row in zip(run.points, point_rows, strict=True):
                row.value = weighing_text(point.full) if point.full else row.value
        return observed


REPORT = DirectWeighingReport


def _weighings(run: DirectWeighingRun) -> NamedWeighings:
    named = (("Dry", run.dry), ("Full", run.full), ("Drained", run.drained))
    return [(name, weighing) for name, weighing in named if weighing]
