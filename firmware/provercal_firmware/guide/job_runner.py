"""Leads the crew through one job: its steps, its menu, and resuming after a stop."""

import math
from collections.abc import Callable
from functools import partial

from provercal_firmware.answers import DrainAnswer
from provercal_firmware.guide.back_and_correct import BackAndCorrect
from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.guide.pressure_interlock import PressureInterlock
from provercal_firmware.procedures.parts.preparing import plate_rows
from provercal_firmware.procedures.parts.review import RUNS_WILL_NOT_AGREE
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import AnyPrompt, Interruption
from provercal_firmware.prompts.drain import DrainPrompt
from provercal_firmware.session import JobSession, paused_job
from provercal_firmware.session.carry_over import SET_UP_TROUBLES, CarriedAnswer
from provercal_firmware.session.incidents import LONGEST_PAUSE_S
from provercal_firmware.steps import (
    Answer,
    AnyStep,
    Choose,
    Confirm,
    Doubt,
    Drain,
    Enter,
    EnterText,
    Where,
)

_REASONS_TO_ABANDON = (
    RUNS_WILL_NOT_AGREE,
    "The prover leaks or is damaged",
    *SET_UP_TROUBLES,
    "Wrong job chosen",
)
_LONGEST_FLOW_S = 3600.0  # a flow switch that stays wet for longer no longer counts as work
_MOST_NOTES = 100  # the most that a sheet holds


class JobRunner:
    """Shows each step of a job, journals its answer, and handles whatever interrupts it."""

    def __init__(
        self,
        session: JobSession,
        dialogs: Dialogs,
        carried: Callable[[AnyStep], CarriedAnswer | None],
    ) -> None:
        """`carried` gives the answer that a step takes over from the last prover, if any."""
        self._carried = carried
        self._session = session
        self._dialogs = dialogs
        self._peripherals = dialogs.peripherals
        self._pressure = PressureInterlock(session, dialogs)
        self._back_and_correct = BackAndCorrect(session, dialogs)
        self._moved_on_at = self._peripherals.now()
        self._flowed_at = -math.inf
        self._untimed_stop = ""  # why the job stopped, until the crew has said for how long

    def work(self, until: Callable[[], object] = lambda: False) -> PromptFlow[None]:
        """Take steps until `until` returns a true value, or the job ends or is paused."""
        session = self._session
        while session.step and paused_job(session.journal) is None and not until():
            yield from self._take_step(session.step)
            if self._untimed_stop and session.answered:
                yield from self._ask_how_long(self._untimed_stop)

    def resume(self) -> PromptFlow[None]:
        """Ask what a pause or a power cut calls for, before the job's next step."""
        session = self._session
        if not (session.step and session.job):
            return
        why = "The power was cut" if paused_job(session.journal) is None else "The job was paused"
        self._peripherals.utc_offset_minutes = session.job.utc_offset_minutes
        yield from self._pressure.after_a_stop(why)
        idle_s = yield from self._dialogs.save(session.note_resumed)
        self._moved_on_at = self._peripherals.now() - max(idle_s or 0.0, 0.0)
        if not session.answered:
            return
        if self._has_paused_long():
            yield from self._after_a_long_pause(why, is_timed=True)
        elif idle_s is not None:
            yield from self._resume_drain(why)
        elif isinstance(session.step, Enter):  # first take the number that the crew has in mind
            self._untimed_stop = why
        else:
            yield from self._ask_how_long(why)

    def _take_step(self, step: AnyStep) -> PromptFlow[None]:
        """Show a step until it is answered, or until anything else is journaled."""
        session = self._session
        self._pressure.watch()
        if carried := self._carried(step):
            yield from self._dialogs.save(partial(session.carry_over, *carried))
            return
        prompt = prompt_for(step, self._peripherals)
        prompt.has_menu, prompt.interruption = True, self._interruption
        prompt.back_label = "Review" if session.answered else ""
        written = len(session.journal.entries)
        while True:  # a menu that is cancelled comes back to the same prompt
            response = yield prompt
            if isinstance(response, Answer):
                yield from self._dialogs.save(partial(session.answer, response.value))
                self._moved_on_at = self._peripherals.now()
                self._pressure.note_answer(step)
                return
            if response in (Interruption.LONG_PAUSE, Interruption.REPLAY):
                yield from self._replay_or_note_pause(response)
                return
            if (yield from self._handle_interruption(response, prompt)) is Interruption.MENU:
                yield from self._menu(step.where)
            if len(session.journal.entries) != written:
                return

    def _interruption(self) -> Interruption | None:
        """Return whatever must come before the current step. This is called on every turn."""
        if self._session.needs_replay:
            return Interruption.REPLAY
        flow = self._peripherals.flow
        if flow.flowing and self._peripherals.now() - flow.began_at < _LONGEST_FLOW_S:
            self._flowed_at = self._peripherals.now()  # a large vessel drains for long
        if self._has_paused_long():
            return Interruption.LONG_PAUSE
        return self._pressure.interruption()

    def _replay_or_note_pause(self, interruption: Interruption) -> PromptFlow[None]:
        if interruption is Interruption.REPLAY:
            self._session.replay()
            self._pressure.may_have_moved = True
        else:
            yield from self._after_a_long_pause("Work had stopped", is_timed=True)

    def _handle_interruption(
        self, interruption: Interruption, prompt: AnyPrompt
    ) -> PromptFlow[Interruption | None]:
        """Vent, set the pressure again, or go back. Return MENU if the crew asks for the menu."""
        where = prompt.step.where
        if interruption is Interruption.VENT:
            yield from self._pressure.vent()
        elif interruption is Interruption.RESTORE_PRESSURE:
            return (yield from self._pressure.restore(where))
        elif interruption is Interruption.MENU:
            return interruption
        elif isinstance(prompt, DrainPrompt) and prompt.water_has_moved:
            yield from self._offer_restart(where, "Water has moved, so it must start over.")
        else:
            return (yield from self._back_and_correct.step_by_step())
        return None

    def _idle_s(self) -> float:
        return self._peripherals.now() - max(self._moved_on_at, self._flowed_at)

    def _has_paused_long(self) -> bool:
        return self._idle_s() > LONGEST_PAUSE_S and bool(self._session.answered)

    def _ask_how_long(self, why: str) -> PromptFlow[None]:
        step, self._untimed_stop = self._session.step, ""
        if step is None or paused_job(self._session.journal) is not None:
            return
        text = f"No clock can tell. Did work stop for over {LONGEST_PAUSE_S // 60} min?"
        options = {"yes": "Yes, or it may have", "no": "No, it was shorter"}
        doubt = Doubt("how-long", step.where, why, text, options=options)
        if (yield from self._dialogs.ask(doubt)) == "yes":
            yield from self._after_a_long_pause(why, is_timed=False)
        else:
            yield from self._resume_drain(why)

    def _after_a_long_pause(self, why: str, is_timed: bool) -> PromptFlow[None]:
        """Have the nameplate checked again, and the current part restarted if need be."""
        session = self._session
        assert session.step and session.job
        where, rows = session.step.where, plate_rows(session.job)
        text = f"Work stopped for over {LONGEST_PAUSE_S // 60} min."
        plate = Confirm(
            "plate-again", Where("After a pause"), "Check the plate", text, "It matches", rows
        )
        if not (yield from self._dialogs.ask(plate, back="Other prover")):
            yield from self._pause()
            return
        restart = bool(where.restart)
        if restart and not where.spoiled_by_pause:
            options = {"restart": f"Restart {where.restart}", "on": "Go on, as a deviation"}
            text = "Water warms, and wet walls dry."
            doubt = Doubt("paused", where, "It stood too long", text, options=options)
            restart = (yield from self._dialogs.ask(doubt)) == "restart"
        seconds = self._idle_s() if is_timed else None
        yield from self._dialogs.save(partial(session.note_long_pause, seconds, restart))
        self._moved_on_at, self._pressure.may_have_moved = self._peripherals.now(), True
        if not restart:
            yield from self._resume_drain(why)

    def _resume_drain(self, why: str) -> PromptFlow[None]:
        """Ask about an interrupted drain. If its flow has stopped, it can no longer be timed."""
        step = self._session.step
        if not isinstance(step, Drain):
            return
        options = {
            "before": "No, or not yet begun",
            "untimed": "Yes: go on, untimed",
            "restart": f"Yes: restart {step.where.restart}",
        }
        text = f"“{step.title}”: has the flow stopped?"
        choice = yield from self._dialogs.ask(Choose("cut", step.where, why, text, options=options))
        if choice == "restart":
            yield from self._dialogs.save(self._session.restart)
        elif choice == "untimed":
            text = f"Give it {step.seconds:g} s from the end of the flow, if it has not had that."
            yield from self._dialogs.ask(Confirm("untimed", step.where, step.closing, text))
            yield from self._dialogs.save(partial(self._session.answer, DrainAnswer()))

    def _offer_restart(self, where: Where, text: str) -> PromptFlow[None]:
        options = {"": "No, carry on", "restart": "Yes, restart it"}
        question = Choose("restart", where, f"Restart {where.restart}?", text, options=options)
        if (yield from self._dialogs.ask(question, back="Cancel")):
            yield from self._dialogs.save(self._session.restart)

    def _menu(self, where: Where) -> PromptFlow[None]:
        session = self._session
        assert session.job
        is_signed, notes = bool(session.status), session.job.details.notes
        what = "this prover" if session.job.batch else "the job"
        offered = {
            "restart": (f"Restart {where.restart}", where.restart),
            "pause": (f"Pause {what}", True),
            "abandon": (f"Abandon {what}", not is_signed),
            "entries": (
                "Correct an entry",
                any(each.can_be_corrected for each in session.answered),
            ),
            "note": ("Add a note", not is_signed and len(notes) < _MOST_NOTES),
            "leave": ("Leave the rest to the owner", is_signed),
        }
        options = {key: label for key, (label, possible) in offered.items() if possible}
        choice = yield from self._dialogs.ask(
            Choose("menu", where, "Menu", options=options), back="Close"
        )
        if choice == "restart":
            yield from self._offer_restart(where, "Its entries stay in the journal.")
        elif choice == "pause":
            yield from self._pause()
        elif choice == "abandon":
            yield from self._abandon(where, what)
        elif choice == "entries":
            yield from self._back_and_correct.correct_from_list(where)
        elif choice == "note":
            yield from self._add_note(where)
        elif choice == "leave":
            yield from self._pressure.leave_safe()
            yield from self._dialogs.save(partial(session.abandon, "Left to the owner"))

    def _pause(self) -> PromptFlow[None]:
        yield from self._pressure.leave_safe()
        yield from self._dialogs.save(self._session.pause)

    def _add_note(self, where: Where) -> PromptFlow[None]:
        step = EnterText("note", where, "A note for the certificate", in_letters=True, longest=120)
        if text := (yield from self._dialogs.ask(step, back="Cancel")):
            yield from self._dialogs.save(partial(self._session.add_note, text))

    def _abandon(self, where: Where, what: str) -> PromptFlow[None]:
        why = Choose(
            "why", where, "Why abandon it?", options={each: each for each in _REASONS_TO_ABANDON}
        )
        text = "It gets no result. What was observed is kept and goes to the office."
        sure = Confirm("sure", where, f"Abandon {what}?", text, ok="Abandon")
        reason = yield from self._dialogs.ask(why, back="Cancel")
        if reason and (yield from self._dialogs.ask(sure, back="Cancel")):
            yield from self._pressure.leave_safe()
            yield from self._dialogs.save(partial(self._session.abandon, reason))
