"""The neck scale: its intervals (SOP 21 2.4.3, SOP 15 2.3.6) and its line (SP 250-72 4.3, 6)."""

from provercal_core.results import checks
from provercal_core.results.evaluation import Evaluation
from provercal_core.rounding import Rounding
from provercal_core.schema.neck import NeckCalibration
from provercal_core.schema.quantities import SMALLEST_VOLUME_L
from provercal_core.schema.vessels import Prover
from provercal_core.uncertainty import series
from provercal_core.uncertainty.fits import Line

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.results.types import Check, NeckResult

INTERVAL_LIMIT = 0.005  # of the graduated volume


class NeckIntervals:
    """Each known addition against the rise that the neck showed for it, in litres."""

    def __init__(self, neck: NeckCalibration, prover: Prover) -> None:
        prover.require_neck("there is no neck scale to verify")
        self._prover = prover
        self.readings = [prover.litres(neck.start)]
        self.errors: list[float] = []
        for addition in neck.additions:
            self.readings.append(prover.litres(addition.reading))
            rise = self.readings[-1] - self.readings[-2]
            if rise < SMALLEST_VOLUME_L:
                raise addition.error("reading", "must be above the reading before it")
            self.errors.append(addition.litres - rise)
        span = self.readings[-1] - self.readings[0]
        self.nscv = sum(addition.litres for addition in neck.additions) / span
        self.graduated = prover.litres(neck.graduated_volume) if neck.graduated_volume else span

    def corrections(self, error_at_zero: float) -> "list[tuple[float, float]]":
        """Pairs of a reading and its correction.

        Additions give only differences, so their line is put through the stated error.
        """
        relative = [sum(self.errors[:count]) for count in range(len(self.readings))]
        offset = error_at_zero - Line(self.readings, relative).intercept
        return [(reading, each + offset) for reading, each in zip(self.readings, relative)]

    def check(self) -> "Check":
        """Each interval's error must be under 0.5 % of the graduated volume."""
        worst, limit = max(map(abs, self.errors)), INTERVAL_LIMIT * self.graduated
        shown = Rounding(self._prover.reading_unit, limit, 3)
        message = f"The largest error of an interval is {shown.text(worst)}; "
        message += f"it must be under {shown.text(limit)} (0.5 % of the graduated volume)."
        passed = not checks.within(limit, worst)
        return checks.check(passed, "largest_interval_error", message, error_L=worst, limit_L=limit)


def add_neck(evaluation: Evaluation) -> None:
    """Check the `[neck]` table, and fit a line through every level whose volume is known."""
    context, intervals = evaluation.context, None
    levels = evaluation.run_corrections + evaluation.point_corrections
    if neck := context.sheet.neck:
        intervals = NeckIntervals(neck, context.prover)
        if neck.standard:
            neck.standard = context.standards.find(neck.standard, neck).id
        evaluation.checks["neck_scale"] = intervals.check()
        levels += intervals.corrections(evaluation.main.value - context.nominal)
    readings = [reading for reading, _ in levels]
    if series.spread(readings) < SMALLEST_VOLUME_L:
        return
    corrections = [correction for _, correction in levels]
    line = Line(readings, corrections)
    result: NeckResult = {
        "nscv": intervals.nscv if intervals else 1 + line.slope,
        "line": {"intercept_L": line.intercept, "slope": line.slope},
        "readings_L": readings,
        "corrections_L": corrections,
    }
    if intervals:
        result["graduated_volume_L"] = intervals.graduated
        result["interval_errors_L"] = intervals.errors
    if len(readings) > 2:
        result["residual_sd_L"] = line.residual_sd()
    evaluation.parts["neck"] = result


def volume_at(neck: "NeckResult", nominal: float, reading: float) -> float:
    """SP 250-72 equation 18, with the reading itself, which its print leaves out."""
    return nominal + reading + (neck["line"]["intercept_L"] + neck["line"]["slope"] * reading)
