"""Keeps a step from being done at the wrong pressure, even after a pause or a power cut."""

from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.pressure_guard import HeldPressure
from provercal_firmware.procedures.parts.pressurising import steps_to
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import Interruption
from provercal_firmware.prompts.pressure import ShowPressurePrompt
from provercal_firmware.session import JobSession
from provercal_firmware.steps import Answer, AnyStep, Confirm, Vent, Where

_LARGEST_DRIFT_KPA = 25.0  # from where the gauge was set: under a fifth of a division of level


class PressureInterlock:
    """Interrupts a job to have the prover vented, or its pressure set again."""

    def __init__(self, session: JobSession, dialogs: Dialogs) -> None:
        self._session = session
        self._dialogs = dialogs
        self._monitor = dialogs.peripherals.pressure
        # The pressure that was last set again, and what the transducer then read.
        self._restored: tuple[HeldPressure, float | None] | None = None
        self.may_have_moved = False  # without a transducer, this decides whether to set it again

    def watch(self) -> None:
        """Give the job's guard to the monitor. It stays there until the next job is started."""
        job = self._session.job
        self._monitor.watch(job.guard if job else None, self._dialogs.peripherals.now())

    def note_answer(self, step: AnyStep) -> None:
        self.may_have_moved = False
        if isinstance(step, Vent):  # the crew may have gone by the gauge alone
            self.watch()
            self._monitor.vented = True

    def interruption(self) -> Interruption | None:
        """Return VENT or RESTORE_PRESSURE if the current step cannot be done as things are."""
        if self._monitor.forbids_opening:
            return Interruption.VENT
        held = self._session.job.held_pressure if self._session.job else None
        if held is None:
            return None
        restored = self._restored
        set_at = restored[1] if restored and restored[0] == held else held.sensed_kpa
        if self._monitor.kpa is None or set_at is None:
            return Interruption.RESTORE_PRESSURE if self.may_have_moved else None
        has_moved = abs(self._monitor.kpa - set_at) > _LARGEST_DRIFT_KPA
        return Interruption.RESTORE_PRESSURE if has_moved else None

    def after_a_stop(self, why: str) -> PromptFlow[None]:
        """Have the prover vented if a fitting is open, and otherwise show its pressure."""
        self.watch()
        self.may_have_moved = True
        if self._monitor.forbids_opening:
            yield from self.vent()
        elif self._monitor.guard and not self._monitor.guard.is_open:
            text = "Check the prover's gauge."
            step = Confirm("pressure-now", Where(why), "The pressure now", text)
            yield ShowPressurePrompt(step, self._dialogs.peripherals)

    def restore(self, where: Where) -> PromptFlow[Interruption | None]:
        """Bring the gauge back to the step's pressure. Return the interruption if there is one."""
        held = self._session.job.held_pressure if self._session.job else None
        assert held is not None
        for step in steps_to(where, held.kpa, held.label):
            prompt = prompt_for(step, self._dialogs.peripherals)
            prompt.has_menu = True
            if not isinstance(response := (yield prompt), Answer):
                return response
        self._restored, self.may_have_moved = (held, self._monitor.kpa), False
        return None

    def vent(self) -> PromptFlow[None]:
        text = "Open the gas vent."
        yield from self._dialogs.ask(
            Vent("vent-first", Where("Before you go on"), "It is vented", text)
        )
        self._monitor.vented = self.may_have_moved = True

    def leave_safe(self) -> PromptFlow[None]:
        """Have the prover vented before the crew leaves the job."""
        if self._monitor.guard and not self._monitor.vented:
            yield from self.vent()
