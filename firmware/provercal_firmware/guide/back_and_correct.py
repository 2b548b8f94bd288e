"""BACK, and the list of entries. Looking changes nothing; only a new answer is journaled."""

from functools import partial
from typing import Any

from provercal_firmware.guide.dialogs import Dialogue, Talk
from provercal_firmware.prompts.base import Answer, Wish
from provercal_firmware.prompts.earlier import MEASURE_AGAIN, earlier_prompt
from provercal_firmware.session import Session
from provercal_firmware.steps import Answered, Choose, Confirm, Doubt, Event, Step, Where


class LookingBack:
    def __init__(self, session: Session, talk: Talk) -> None:
        self._session = session
        self._talk = talk

    def step_by_step(self) -> Dialogue[Wish | None]:
        """BACK goes to the answer before, and OK to the one after. Return a wish for the menu."""
        answers = self._session.answered
        at = len(answers) - 1
        while 0 <= at < len(answers):
            outcome = yield from self._show(answers[at], "Earlier" if at else "", has_menu=True)
            if outcome is Wish.BACK:
                at -= 1
            elif isinstance(outcome, Wish):
                return outcome
            elif outcome.value == answers[at].value:
                at += 1
            else:
                yield from self._change(answers[at], outcome.value)
                break
        return None

    def entry_by_list(self, where: Where) -> Dialogue[None]:
        while True:
            entries = {str(e.number): e for e in reversed(self._session.answered) if e.is_entry}
            options = {number: _label(each) for number, each in entries.items()}
            question = Choose("entries", where, "Which entry?", options=options)
            if not (number := (yield from self._talk.ask(question, back="Close"))):
                return
            outcome = yield from self._show(entries[number], "List", has_menu=False)
            if isinstance(outcome, Answer) and outcome.value != entries[number].value:
                yield from self._change(entries[number], outcome.value)
                return

    def _show(self, answered: Answered, back: str, has_menu: bool) -> Dialogue[Answer | Wish]:
        prompt = earlier_prompt(answered, self._talk.instruments, self._session.can_redo(answered))
        prompt.back_label, prompt.has_menu = back, has_menu
        return (yield prompt)

    def _change(self, answered: Answered, value: Any) -> Dialogue[None]:
        session = self._session
        if answered.is_entry:
            yield from self._correct(answered, value)
        elif (yield from self._may_leave_the_step()):
            if value is MEASURE_AGAIN:
                yield from self._talk.save(partial(session.redo, self._set_up_for(answered)))
                return
            yield from self._talk.save(partial(session.redo, answered))
            if isinstance(session.step, Choose) and value in session.step.options:
                yield from self._talk.save(partial(session.answer, value))

    def _correct(self, answered: Answered, value: Any) -> Dialogue[None]:
        session, step = self._session, answered.step
        correction = session.try_correction(answered, value)
        if correction is None:
            text = "Later steps do not fit that value. Check it, or restart that part."
            yield from self._talk.ask(Confirm("unfit", step.where, "Not corrected", text, "Close"))
        elif _is_same(correction.next_step, session.step) or (
            yield from self._may_leave_the_step()
        ):
            yield from self._talk.save(partial(session.correct, correction))
            rows = ("Was", step.wording(answered.value)), ("Now", step.wording(value))
            text = "The record and the certificate show both."
            yield from self._talk.ask(
                Confirm("corrected", step.where, "Corrected", text, "Go on", rows)
            )

    def _may_leave_the_step(self) -> Dialogue[bool]:
        """Water or a scale may have moved at a step that was not yet confirmed."""
        step = self._session.step
        if step is None or step.event not in (Event.WATER, Event.SCALE):
            return True
        title = "Has any water moved?" if step.event is Event.WATER else "Has the scale moved?"
        options = {"yes": "Yes: finish that step first", "no": "No: make the change"}
        text = f"You were at “{step.title}”."
        choice = yield from self._talk.ask(Doubt("moved", step.where, title, text, options=options))
        return bool(choice == "no")

    def _set_up_for(self, measurement: Answered) -> Answered:
        """The step that put the probe in or the load on, which must be seen again too."""
        first = measurement
        for each in reversed(self._session.answered):
            if each.number >= measurement.number:
                continue
            is_a_try = isinstance(each.step, Doubt) or each.step.name == measurement.step.name
            if self._session.can_redo(each) and (is_a_try or isinstance(each.step, Confirm)):
                first = each
            if not is_a_try:
                break
        return first


def _is_same(one: Step | None, other: Step | None) -> bool:
    return bool(one and other and (one.name, one.where) == (other.name, other.where))


def _label(answered: Answered) -> str:
    step = answered.step
    return f"{step.wording(answered.value)}\n{step.where.plain.capitalize()}: {step.entry}"
