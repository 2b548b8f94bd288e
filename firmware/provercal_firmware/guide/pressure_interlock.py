"""Keeps a job's steps from being done at the wrong pressure, whatever came between them."""

from provercal_firmware.guide.dialogs import Dialogue, Talk
from provercal_firmware.procedures.parts.pressurising import steps_to
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import Answer, Wish
from provercal_firmware.prompts.pressure import ShowPressurePrompt
from provercal_firmware.session import Session
from provercal_firmware.steps import HeldPressure, Step, Vent, Where

_LARGEST_DRIFT_KPA = 25.0  # from where the gauge was set: under a fifth of a division of level


class PressureKeeper:
    def __init__(self, session: Session, talk: Talk) -> None:
        self._session = session
        self._talk = talk
        self._monitor = talk.instruments.pressure
        self._restored: tuple[HeldPressure, float | None] | None = None  # and the transducer then
        self.may_have_moved = False  # matters where no transducer can tell

    def watch(self) -> None:
        """The last job's guard stays on until the next job is taken up."""
        job = self._session.job
        self._monitor.watch(job.guard if job else None, self._talk.instruments.now())

    def note_answer(self, step: Step) -> None:
        self.may_have_moved = False
        if isinstance(step, Vent):  # perhaps by the gauge, which the monitor cannot see
            self.watch()
            self._monitor.vented = True

    def interruption(self) -> Wish | None:
        if self._monitor.forbids_opening:
            return Wish.VENT
        held = self._session.job.held if self._session.job else None
        if held is None:
            return None
        restored = self._restored
        set_at = restored[1] if restored and restored[0] == held else held.sensed_kpa
        if self._monitor.kpa is None or set_at is None:
            return Wish.RESTORE_PRESSURE if self.may_have_moved else None
        has_moved = abs(self._monitor.kpa - set_at) > _LARGEST_DRIFT_KPA
        return Wish.RESTORE_PRESSURE if has_moved else None

    def after_a_stop(self, why: str) -> Dialogue[None]:
        self.watch()
        self.may_have_moved = True
        if self._monitor.forbids_opening:
            yield from self.vent()
        elif self._monitor.guard and not self._monitor.guard.is_open:
            step = Step("pressure-now", Where(why), "The pressure now", "Check the prover's gauge.")
            yield ShowPressurePrompt(step, self._talk.instruments)

    def restore(self, where: Where) -> Dialogue[Wish | None]:
        """Brings the gauge back to its step. Return a wish for the menu."""
        held = self._session.job.held if self._session.job else None
        assert held is not None
        for step in steps_to(where, held.kpa, held.label):
            prompt = prompt_for(step, self._talk.instruments)
            prompt.has_menu = True
            if not isinstance(outcome := (yield prompt), Answer):
                return outcome
        self._restored, self.may_have_moved = (held, self._monitor.kpa), False
        return None

    def vent(self) -> Dialogue[None]:
        text = "Open the gas vent."
        yield from self._talk.ask(
            Vent("vent-first", Where("Before you go on"), "It is vented", text)
        )
        self._monitor.vented = self.may_have_moved = True

    def leave_safe(self) -> Dialogue[None]:
        if self._monitor.guard and not self._monitor.vented:
            yield from self.vent()
