"""Leads the crew through one job: its steps, the menu, and picking up after a stop."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from provercal_firmware.guide.back_and_correct import LookingBack
from provercal_firmware.guide.dialogs import Dialogue, Talk
from provercal_firmware.guide.pressure_interlock import PressureKeeper
from provercal_firmware.procedures.parts.preparing import plate_rows
from provercal_firmware.prompts import prompt_for
from provercal_firmware.prompts.base import Answer, Prompt, Wish
from provercal_firmware.prompts.drain import DrainPrompt
from provercal_firmware.session import Session, paused_job
from provercal_firmware.session.incidents import LONGEST_PAUSE_S
from provercal_firmware.steps import Choose, Confirm, Doubt, Drain, Enter, EnterText, Step, Where

_REASONS_TO_ABANDON = (
    "The runs will not agree",
    "The prover leaks or is damaged",
    "Our equipment failed",
    "Weather, water or time",
    "Wrong job chosen",
)
_LONGEST_FLOW_S = 3600.0
_MOST_NOTES = 100  # as a sheet holds


class Working:
    def __init__(self, session: Session, talk: Talk) -> None:
        self._session = session
        self._talk = talk
        self._instruments = talk.instruments
        self._pressure = PressureKeeper(session, talk)
        self._looking_back = LookingBack(session, talk)
        self._moved_on_at = self._instruments.now()
        self._flowed_at = -math.inf
        self._untimed_stop = ""  # why the job stopped, until the crew has said for how long

    def work(self, until: Callable[[], object] = lambda: False) -> Dialogue[None]:
        """Also ends when the job does, or is paused."""
        session = self._session
        while session.step and paused_job(session.journal) is None and not until():
            yield from self._take_step(session.step)
            if self._untimed_stop and session.answered:
                yield from self._ask_how_long(self._untimed_stop)

    def pick_up(self) -> Dialogue[None]:
        session = self._session
        if not (session.step and session.job):
            return
        why = "The power was cut" if paused_job(session.journal) is None else "The job was paused"
        self._instruments.utc_offset_minutes = session.job.utc_offset_minutes
        yield from self._pressure.after_a_stop(why)
        idle_s = yield from self._talk.save(session.note_resumed)
        self._moved_on_at = self._instruments.now() - max(idle_s or 0.0, 0.0)
        if not session.answered:
            return
        if self._has_paused_long():
            yield from self._after_a_long_pause(why, is_timed=True)
        elif idle_s is not None:
            yield from self._pick_up_drain(why)
        elif isinstance(session.step, Enter):  # a value that the crew has in mind is taken first
            self._untimed_stop = why
        else:
            yield from self._ask_how_long(why)

    def _take_step(self, step: Step) -> Dialogue[None]:
        session = self._session
        self._pressure.watch()
        prompt = prompt_for(step, self._instruments)
        prompt.has_menu, prompt.interruption = True, self._interruption
        prompt.back_label = "Review" if session.answered else ""
        written = len(session.journal.entries)
        while True:  # a dialogue that is called off comes back to the same prompt
            outcome = yield prompt
            if isinstance(outcome, Answer):
                yield from self._talk.save(partial(session.answer, outcome.value))
                self._moved_on_at = self._instruments.now()
                self._pressure.note_answer(step)
                return
            if outcome in (Wish.LONG_PAUSE, Wish.REFRESH):
                yield from self._catch_up(outcome)
                return
            if (yield from self._leave_for(outcome, prompt)) is Wish.MENU:
                yield from self._menu(step.where)
            if len(session.journal.entries) != written:
                return

    def _interruption(self) -> Wish | None:
        if self._session.is_stale:
            return Wish.REFRESH
        flow = self._instruments.flow
        if flow.flowing and self._instruments.now() - flow.began_at < _LONGEST_FLOW_S:
            self._flowed_at = self._instruments.now()  # a large vessel drains for long
        if self._has_paused_long():
            return Wish.LONG_PAUSE
        return self._pressure.interruption()

    def _catch_up(self, wish: Wish) -> Dialogue[None]:
        if wish is Wish.REFRESH:
            self._session.refresh()
            self._pressure.may_have_moved = True
        else:
            yield from self._after_a_long_pause("Work had stopped", is_timed=True)

    def _leave_for(self, wish: Wish, prompt: Prompt[Any]) -> Dialogue[Wish | None]:
        where = prompt.step.where
        if wish is Wish.VENT:
            yield from self._pressure.vent()
        elif wish is Wish.RESTORE_PRESSURE:
            return (yield from self._pressure.restore(where))
        elif wish is Wish.MENU:
            return wish
        elif isinstance(prompt, DrainPrompt) and prompt.water_has_moved:
            yield from self._offer_restart(where, "Water has moved, so it must start over.")
        else:
            return (yield from self._looking_back.step_by_step())
        return None

    def _idle_s(self) -> float:
        return self._instruments.now() - max(self._moved_on_at, self._flowed_at)

    def _has_paused_long(self) -> bool:
        return self._idle_s() > LONGEST_PAUSE_S and bool(self._session.answered)

    def _ask_how_long(self, why: str) -> Dialogue[None]:
        step, self._untimed_stop = self._session.step, ""
        if step is None or paused_job(self._session.journal) is not None:
            return
        text = f"No clock can tell. Did work stop for over {LONGEST_PAUSE_S // 60} min?"
        options = {"yes": "Yes, or it may have", "no": "No, it was shorter"}
        doubt = Doubt("how-long", step.where, why, text, options=options)
        if (yield from self._talk.ask(doubt)) == "yes":
            yield from self._after_a_long_pause(why, is_timed=False)
        else:
            yield from self._pick_up_drain(why)

    def _after_a_long_pause(self, why: str, is_timed: bool) -> Dialogue[None]:
        session = self._session
        assert session.step and session.job
        where, rows = session.step.where, plate_rows(session.job)
        text = f"Work stopped for over {LONGEST_PAUSE_S // 60} min."
        plate = Confirm(
            "plate-again", Where("After a pause"), "Check the plate", text, "It matches", rows
        )
        if not (yield from self._talk.ask(plate, back="Other prover")):
            yield from self._pause()
            return
        restart = bool(where.restart)
        if restart and not where.spoiled_by_pause:
            options = {"restart": f"Restart {where.restart}", "on": "Go on, as a deviation"}
            text = "Water warms, and wet walls dry."
            doubt = Doubt("paused", where, "It stood too long", text, options=options)
            restart = (yield from self._talk.ask(doubt)) == "restart"
        seconds = self._idle_s() if is_timed else None
        yield from self._talk.save(partial(session.note_long_pause, seconds, restart))
        self._moved_on_at, self._pressure.may_have_moved = self._instruments.now(), True
        if not restart:
            yield from self._pick_up_drain(why)

    def _pick_up_drain(self, why: str) -> Dialogue[None]:
        """The clock did not survive, so a flow that has stopped can no longer be timed."""
        step = self._session.step
        if not isinstance(step, Drain):
            return
        options = {
            "before": "No, or not yet begun",
            "untimed": "Yes: go on, untimed",
            "restart": f"Yes: restart {step.where.restart}",
        }
        text = f"“{step.title}”: has the flow stopped?"
        choice = yield from self._talk.ask(Choose("cut", step.where, why, text, options=options))
        if choice == "restart":
            yield from self._talk.save(self._session.restart)
        elif choice == "untimed":
            text = f"Give it {step.seconds:g} s from the end of the flow, if it has not had that."
            yield from self._talk.ask(Confirm("untimed", step.where, step.closing, text))
            yield from self._talk.save(partial(self._session.answer, {}))

    def _offer_restart(self, where: Where, text: str) -> Dialogue[None]:
        options = {"": "No, carry on", "restart": "Yes, restart it"}
        question = Choose("restart", where, f"Restart {where.restart}?", text, options=options)
        if (yield from self._talk.ask(question, back="Cancel")):
            yield from self._talk.save(self._session.restart)

    def _menu(self, where: Where) -> Dialogue[None]:
        session = self._session
        assert session.job
        is_signed, notes = bool(session.status), session.job.details.get("notes", [])
        offered = {
            "restart": (f"Restart {where.restart}", where.restart),
            "pause": ("Pause the job", True),
            "abandon": ("Abandon the job", not is_signed),
            "entries": ("Correct an entry", any(each.is_entry for each in session.answered)),
            "note": ("Add a note", not is_signed and len(notes) < _MOST_NOTES),
            "leave": ("Leave the rest to the owner", is_signed),
        }
        options = {key: label for key, (label, possible) in offered.items() if possible}
        choice = yield from self._talk.ask(
            Choose("menu", where, "Menu", options=options), back="Close"
        )
        if choice == "restart":
            yield from self._offer_restart(where, "Its entries stay in the journal.")
        elif choice == "pause":
            yield from self._pause()
        elif choice == "abandon":
            yield from self._abandon(where)
        elif choice == "entries":
            yield from self._looking_back.entry_by_list(where)
        elif choice == "note":
            yield from self._add_note(where)
        elif choice == "leave":
            yield from self._pressure.leave_safe()
            yield from self._talk.save(partial(session.abandon, "Left to the owner"))

    def _pause(self) -> Dialogue[None]:
        yield from self._pressure.leave_safe()
        yield from self._talk.save(self._session.pause)

    def _add_note(self, where: Where) -> Dialogue[None]:
        step = EnterText("note", where, "A note for the certificate", in_letters=True, longest=120)
        if text := (yield from self._talk.ask(step, back="Cancel")):
            yield from self._talk.save(partial(self._session.add_note, text))

    def _abandon(self, where: Where) -> Dialogue[None]:
        why = Choose(
            "why", where, "Why abandon it?", options={each: each for each in _REASONS_TO_ABANDON}
        )
        text = "It gets no result. What was observed is kept and goes to the office."
        sure = Confirm("sure", where, "Abandon the job?", text, ok="Abandon")
        reason = yield from self._talk.ask(why, back="Cancel")
        if reason and (yield from self._talk.ask(sure, back="Cancel")):
            yield from self._pressure.leave_safe()
            yield from self._talk.save(partial(self._session.abandon, reason))
