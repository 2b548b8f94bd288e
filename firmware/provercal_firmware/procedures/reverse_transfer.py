"""Reverse transfer, as in NIST SP 250-72 4.2.3."""

from provercal_core.methods.reverse_transfer import Received, ReverseTransferRun
from provercal_firmware.procedures.job import JobWithStandards
from provercal_firmware.procedures.parts import (
    air,
    finishing,
    full_prover,
    glassware,
    moving_water,
    neck_reading,
    preparing,
    runs,
    temperatures,
)
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.steps import Confirm, Procedure, RigEvent, Where
from provercal_wire import ideal_runs

_WET_DOWN = Where("Wet-down")


class ReverseTransferJob(JobWithStandards):
    """A slicker-plate prover is emptied into a standard, and the standard's neck is read."""

    LIST_NAME = "Reverse transfer"
    REPORT_NAME = "Reverse transfer into a standard"

    def procedure(self) -> Procedure[None]:
        (standard,) = self.drops
        ideal_run = ideal_runs.reverse_transfer(standard.id)
        yield from preparing.identify(self)
        yield from preparing.prerequisites(self, "volume transfer and GMP\xa03", ideal_run)
        text = f"Level, on a sturdy platform above {standard.id}. Keep the hose short, and clean."
        yield Confirm("set-up", PREPARE, "Set up the prover", text)
        self.details.air = yield from air.observe(self, PREPARE)
        yield from preparing.cleanliness(self)
        self.water_is_stale = False
        yield from _wet_the_standard(self)
        yield from runs.until_accepted(
            self, self._run, recover=_wet_the_standard, wet_down=_wet_the_standard
        )
        yield from finishing.seal_and_sign(self)

    def _run(self, where: Where) -> Procedure[ReverseTransferRun]:
        """Make one run. The standard is full at its start."""
        (standard,) = self.drops
        at_prover, at_standard = where.then("Prover"), where.then("Standard")
        standard_times = yield from moving_water.empty_vessel(self, standard, where)
        yield from full_prover.fill(self, at_prover)
        water = yield from temperatures.in_prover(self, at_prover)
        reading = yield from full_prover.read_or_slide_plate(self, at_prover)
        times = yield from moving_water.empty_vessel(self, self.prover, where, into=standard.id)
        question = neck_reading.standard_question(standard, at_standard)
        usual = neck_reading.usual_distance_from_zero(standard)
        neck = yield from glassware.read_neck(standard, question, 0.0, usual)
        if probe := temperatures.probe_for(self, "standard"):
            text = f"Hold {probe.id} at the middle of {standard.id}."
            yield Confirm("probe-in", at_standard, "Put the probe in", text, ok="It is in")
        received_water = yield from temperatures.in_standard(self, standard, at_standard)
        received = Received(standard=standard.id, **standard_times, **neck, **received_water)
        room = yield from air.observe(self, at_standard)
        return ReverseTransferRun(**water, reading=reading, **times, received=received, air=room)


def _wet_the_standard(job: JobWithStandards, where: Where = _WET_DOWN) -> Procedure[None]:
    """A wetted standard takes in what it would deliver, which is its certified volume."""
    title = f"Fill {job.drops[0].id}"
    text = "Close every valve. Fill it through the hose, so that both are wet."
    yield Confirm(
        "wet-standard", where.no_restart, title, text, ok="It is full", event=RigEvent.WATER
    )
