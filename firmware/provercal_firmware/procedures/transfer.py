"""Volume transfer, in the order of NIST SOP 19. The comments give its sections."""

from collections.abc import Mapping
from typing import ClassVar

from provercal_core.methods.transfer import TransferRun
from provercal_core.results import air_limits
from provercal_core.results.types import CheckName
from provercal_core.schema.runs import net_added
from provercal_firmware.procedures.job import FailedCheckText, JobWithStandards, counted_runs
from provercal_firmware.procedures.parts import (
    air,
    finishing,
    glassware,
    moving_water,
    neck_reading,
    neck_verification,
    preparing,
    runs,
    scale_points,
    temperatures,
)
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.steps import Procedure, Where
from provercal_wire import ideal_runs

# A reading is doubted if it is further than this share of the volume from the expected one.
_FIRST_READING, _LATER_READING = 0.005, 0.001


class TransferJob(JobWithStandards):
    """Standards are emptied into the prover, and its neck is read."""

    LIST_NAME = "Transfer"
    REPORT_NAME = "Volume transfer (NIST SOP 19)"
    FAILED_CHECKS: ClassVar[Mapping[CheckName, FailedCheckText]] = {
        "drop_limit": FailedCheckText(
            "Too many drops", "Ask the office for a job with a larger standard."
        )
    }
    STARTS_ON_THE_SPOT = True
    RUN_TABLE: ClassVar[type[TransferRun]] = TransferRun
    HOW_TO_READ: ClassVar[str] = neck_reading.MENISCUS

    def procedure(self) -> Procedure[None]:
        training = "SOP 17, 19, 20, 31 and GMP\xa03"
        yield from preparing.identify(self)
        yield from preparing.prerequisites(self, training, self._ideal_run())  # 1.3, 1.4
        yield from preparing.set_up_standards()  # 2.3
        self.details.air = yield from air.observe_within(self, PREPARE, air_limits.SOP_19)  # 1.3.7
        yield from preparing.choose_bottom_zero(self)  # 2.4.3.2
        yield from preparing.cleanliness(self)  # 2.4.1
        yield from moving_water.wet_down(self)  # 2.4.3.1
        yield from neck_verification.verify(self)  # 2.4.2, on the wet-down's water
        yield from runs.until_accepted(  # 2.4.3.9 to 2.4.3.11
            self,
            self._run,
            recover=moving_water.wet_for_next_run,
            wet_down=moving_water.wet_down_again,
        )
        yield from finishing.seal_and_sign(self)  # 2.4.3.12

    def _run(self, where: Where) -> Procedure[TransferRun]:
        """Make one run. The prover is full at its start."""
        at_prover = where.then("Prover")
        start = yield from moving_water.prepare_for_filling(self, where)  # 2.4.3.1, 2.4.3.2
        drops = yield from moving_water.make_drops(self, where)  # 2.4.3.3 to 2.4.3.5
        neck = yield from self._level_and_read(at_prover)  # 2.4.3.6, 2.4.3.7
        water = yield from temperatures.in_prover(self, at_prover)  # 2.4.3.8
        room = yield from air.observe(self, at_prover)
        points = yield from scale_points.by_glassware(self, where)
        return self.RUN_TABLE(**start, drops=drops, **neck, **water, air=room, points=points)

    def _ideal_run(self) -> ideal_runs.IdealRun:
        return ideal_runs.transfer(self.plan["drops"])

    def _level_and_read(self, where: Where) -> Procedure[glassware.NeckFields]:
        """Expect the first reading near zero, and each later one near that of the last run."""
        question = neck_reading.prover_question(where, self.HOW_TO_READ)
        if self.follows:
            question = neck_reading.with_levelling(question)
        else:
            yield from neck_reading.level_the_prover(where)
        expected, share, why = 0.0, _FIRST_READING, neck_reading.FAR_FROM_ZERO
        if counted := counted_runs(self.runs):
            last = self.runs[counted[-1]]
            expected = self.prover.litres(last.adjusted_reading or neck_reading.of_run(last))
            expected -= net_added(last.added, last.removed)
            share, why = _LATER_READING, "It is far from the last run's reading."
        slack = share * self.nominal_l
        return (yield from glassware.read_neck(self.prover, question, expected, slack, why))
