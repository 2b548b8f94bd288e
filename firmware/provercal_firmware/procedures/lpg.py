"""An LPG prover, in the order of NIST SOP 21. The comments give its sections."""

from collections.abc import Mapping
from typing import ClassVar

from provercal_core import units
from provercal_core.methods.lpg import LpgRun, LpgSheet
from provercal_core.results import air_limits
from provercal_core.results.types import CheckName, Result
from provercal_core.rounding import trimmed
from provercal_core.schema.sheet import Sheet
from provercal_firmware.pressure_guard import PressureGuard
from provercal_firmware.procedures.job import FailedCheckText, Job, ReportDetails, neck_rounding
from provercal_firmware.procedures.parts import (
    adjusting,
    air,
    finishing,
    moving_water,
    neck_reading,
    neck_verification,
    preparing,
    pressure_recovery,
    pressurising,
    result_pages,
    review,
    runs,
    temperatures,
)
from provercal_firmware.procedures.parts.preparing import PREPARE
from provercal_firmware.procedures.parts.pressure_test import PressureTester
from provercal_firmware.procedures.transfer import TransferJob
from provercal_firmware.steps import Choose, Confirm, Procedure, RigEvent, Where
from provercal_wire.plans import LpgPlan

# If the air is further than this from the water's temperature, the water drifts enough to matter.
_AIR_APART_K = 5.0


class LpgJob(TransferJob):
    """Transfer runs are made at zero pressure. The last run's water is then read under pressure."""

    LIST_NAME = "LPG"
    REPORT_NAME = "LPG prover: volume transfer and pressure test (NIST SOP 21)"
    FAILED_CHECKS: ClassVar[Mapping[CheckName, FailedCheckText]] = {
        **TransferJob.FAILED_CHECKS,
        "pressure_agreement": FailedCheckText(
            "The levels do not agree",
            "Correct a mistyped level from the MENU. "
            "Else look for a leak, and start the job again.",
        ),
    }
    RUN_TABLE = LpgRun
    HOW_TO_READ = neck_reading.ROCK  # 2.4.4.2
    TIMES_WHOLE_DRAIN = True  # 6.1.1 reports the total time

    sheet: LpgSheet
    plan: LpgPlan

    def procedure(self) -> Procedure[None]:
        unit = units.GAUGE_PRESSURE.named(self.plan["pressure_unit"])
        self.guard = PressureGuard(self.transducer, self.plan["working_kpa"], unit)
        training = "SOP 18 to 21 and GMP\xa03"
        yield from preparing.identify(self)
        text = "Purge the prover. Open the gas vent, and leave it open."
        yield Confirm("purged", PREPARE, "Check that it is purged", text, ok="It is")
        yield from pressurising.zero_transducer(self, PREPARE)
        yield from preparing.prerequisites(self, training, self._ideal_run())  # 1.2, 1.3
        yield from self._preliminaries()  # 2.4.1
        self.details.air = yield from air.observe_within(self, PREPARE, air_limits.SOP_21)  # 1.2.7
        yield from preparing.choose_bottom_zero(self)  # 2.4.4.1
        yield from preparing.cleanliness(self)  # 2.4.2
        yield from moving_water.wet_down(self)  # 2.4.3.1
        yield from neck_verification.verify(self)  # 2.4.3.2 to 2.4.3.7
        tester = PressureTester(self, self.sheet.lpg, self.plan)
        while True:
            yield from runs.until_accepted(  # 2.4.4; the last run's water is then pressurised
                self,
                self._run,
                recover=moving_water.wet_for_next_run,
                wet_down=moving_water.wet_down_again,
                ask_next=_another_run_or_pressure,
            )
            if self.water_is_stale:
                advice = "The pressure test needs a fresh run."
                yield adjusting.stale_water_notice(Where("Close up"), advice)
                continue
            tester.use_new_water(has_well=(yield from self._close_up()))  # 2.4.4.4
            if (yield from pressure_recovery.repeat_until_passed(self, tester)):  # 2.4.5, 2.4.6
                break
        yield from pressurising.vent(self, finishing.FINISH)
        yield from finishing.seal(self, "the upper scale")  # 2.4.7.1
        yield from finishing.seal(self, "the lower scale")
        yield from finishing.sign(self)
        yield from self._drain_and_dry()  # 2.4.7.2 to 2.4.7.4, which may take overnight

    def sheet_to_compute(self) -> dict[str, object]:
        """Until there are readings under pressure, compute the runs as a plain transfer."""
        written = super().sheet_to_compute()
        if not self.sheet.lpg.readings:
            del written["lpg"]
            written["method"] = "transfer"
        return written

    def extra_result_pages(self, where: Where, result: Result) -> list[Confirm]:
        """3.3: show what to add to a reading at each pressure of the prover's gauge."""
        unit, shown = self.sheet.lpg.readings[0].pressure.unit, neck_rounding(self.prover)
        rows = [
            ("At " + trimmed(row["pressure_kPa"], unit, 4), shown.text(row["correction_L"], True))
            for row in result["lpg"]["table"]
        ]
        return result_pages.table_pages(where, "Pressure corrections", rows)

    @staticmethod
    def report_details(sheet: Sheet, result: Result) -> ReportDetails:
        assert isinstance(sheet, LpgSheet)
        return ReportDetails(
            reference_pressure=sheet.lpg.reference_pressure,
            marks="between the zeros of the scales",
            pressure_rows=result["lpg"]["table"],
            pressure_unit=sheet.lpg.readings[0].pressure.unit,
        )

    def _preliminaries(self) -> Procedure[None]:
        guard = pressurising.guard_of(self)
        working = trimmed(guard.working_kpa, guard.unit, 6)
        text = f"Every hose and fitting must be rated above {working}."
        yield Confirm("rated", PREPARE, "Check the fittings", text, ok="They are")
        text = "It is the gravity drain, so it must have no check valve. Take out any that it has."
        yield Confirm("inlet", PREPARE, "Check the inlet line", text, ok="It has none")
        yield from preparing.set_up_standards()
        yield pressurising.open_top(PREPARE)

    def _close_up(self) -> Procedure[bool]:
        """Close the prover and connect the gas. Return whether it has a thermometer well."""
        where = Where("Close up")
        text = "Probes and hose out. Refit the relief valve and the plug, with tape or compound."
        yield Confirm("close-top", where, "Close the prover's top", text, event=RigEvent.FITTING)
        pressurising.mark_open(self, False)
        has_well = yield from self._use_the_well(where)
        text = "Regulator to the vapour fitting. Close every water valve. Give no gas yet."
        yield Confirm("connect-gas", where, "Connect the gas", text, event=RigEvent.FITTING)
        return has_well

    def _use_the_well(self, where: Where) -> Procedure[bool]:
        """Put a probe in the thermometer well, and return whether there is one.

        SOP 21 does not ask for this. The water warms or cools in the test, which moves its level.
        """
        options = {"yes": "Yes", "no": "No"}
        title, text = "Has it a thermometer well?", "A closed pocket in the prover's body."
        if (yield from Choose("well", where, title, text, options=options)) == "yes":
            probe = temperatures.probe_for(self, "middle")
            text = f"Keep {probe.id if probe else 'a thermometer'} in the well from now on. "
            text += "Never put it through a pressure fitting."
            yield Confirm("probe-in-well", where, "Put it in the well", text, ok="It is in")
            return True
        run = self.runs[-1]
        assert run.air and run.air.temperature
        apart = abs(run.air.temperature.value - run.mean_temperature)
        if apart > _AIR_APART_K:
            self.note_deviation(
                f"The air was {apart:.0f} °C from the water, whose drift during the pressure test "
                "was not measured."
            )
        return False

    def _drain_and_dry(self) -> Procedure[None]:
        where = Where("Signed › Drain and dry")
        text = "Open its valve. Take out the lower neck's plug. Leave it overnight if you can."
        yield Confirm("final-drain", where, "Drain it completely", text)
        pressurising.mark_open(self, False)  # the gas that dries it may show as pressure
        text = "Blow gas gently through the open prover, and through the drain line."
        yield Confirm("blow-dry", where, "Blow it dry", text)
        yield from pressurising.vent(self, where)
        title, options = "Did water reach the pump?", {"no": "No", "yes": "Yes, or it may have"}
        if (yield from Choose("pump", where, title, options=options)) == "yes":
            text = "Move the controller away first. "
            text += "Pump several gallons through, so that nothing freezes."
            yield Confirm("alcohol", where, "Flush it with alcohol", text)
        text = "Refit the plug of the lower neck."
        yield Confirm("disconnect", where, "Disconnect the gas", text)


def _another_run_or_pressure(job: Job, where: Where, result: Result, agreed: bool) -> Choose:
    """Offer no adjustment, since the runs at zero pressure only show the repeatability."""
    options = {review.AGAIN: "Make another run"}
    text = "One run so far."
    if agreed and job.runs[-1].excluded:
        text = "Runs agree, but this water's run is set aside."
    elif agreed:
        text, options = "Runs agree.", {review.FINISH: "Go on to pressure"} | options
    title = f"At zero: {review.error_text(job, result)}"
    return Choose("review", where, title, text, options=options)
