"""The BACK key, and the list of entries to correct. Only a changed answer is journaled."""

from functools import partial

from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.prompts.base import Interruption
from provercal_firmware.prompts.earlier_answer import MEASURE_AGAIN, earlier_prompt
from provercal_firmware.session import JobSession
from provercal_firmware.steps import (
    Answer,
    AnsweredStep,
    AnyStep,
    Choose,
    Confirm,
    Doubt,
    RigEvent,
    Where,
)


class BackAndCorrect:
    """Shows earlier answers, and lets the crew correct an entry or redo a step."""

    def __init__(self, session: JobSession, dialogs: Dialogs) -> None:
        self._session = session
        self._dialogs = dialogs

    def step_by_step(self) -> PromptFlow[Interruption | None]:
        """Page through the answers: BACK shows the one before, and OK the one after.

        Return the interruption if the crew presses MENU.
        """
        answers = self._session.answered
        at = len(answers) - 1
        while 0 <= at < len(answers):
            response = yield from self._show(answers[at], "Earlier" if at else "", has_menu=True)
            if response is Interruption.BACK:
                at -= 1
            elif isinstance(response, Interruption):
                return response
            elif response.value == answers[at].value:
                at += 1
            else:
                yield from self._change(answers[at], response.value)
                break
        return None

    def correct_from_list(self, where: Where) -> PromptFlow[None]:
        """List the entries, newest first, and let the crew correct one."""
        while True:
            entries = {
                str(e.number): e for e in reversed(self._session.answered) if e.can_be_corrected
            }
            options = {number: _label(each) for number, each in entries.items()}
            question = Choose("entries", where, "Which entry?", options=options)
            if not (number := (yield from self._dialogs.ask(question, back="Close"))):
                return
            response = yield from self._show(entries[number], "List", has_menu=False)
            if isinstance(response, Answer) and response.value != entries[number].value:
                yield from self._change(entries[number], response.value)
                return

    def _show(
        self, answered: AnsweredStep, back: str, has_menu: bool
    ) -> PromptFlow[Answer | Interruption]:
        prompt = earlier_prompt(
            answered, self._dialogs.peripherals, self._session.can_redo(answered)
        )
        prompt.back_label, prompt.has_menu = back, has_menu
        return (yield prompt)

    def _change(self, answered: AnsweredStep, value: object) -> PromptFlow[None]:
        """Correct an entry in place. For any other step, withdraw the answers since then."""
        session = self._session
        if answered.can_be_corrected:
            yield from self._correct(answered, value)
        elif (yield from self._may_leave_the_step()):
            if value is MEASURE_AGAIN:
                yield from self._dialogs.save(partial(session.redo, self._first_step_of(answered)))
                return
            yield from self._dialogs.save(partial(session.redo, answered))
            if isinstance(session.step, Choose) and value in session.step.options:
                yield from self._dialogs.save(partial(session.answer, value))

    def _correct(self, answered: AnsweredStep, value: object) -> PromptFlow[None]:
        session, step = self._session, answered.step
        correction = session.try_correction(answered, value)
        if correction is None:
            text = "Later steps do not fit that value. Check it, or restart that part."
            yield from self._dialogs.ask(
                Confirm("unfit", step.where, "Not corrected", text, "Close")
            )
        elif _is_same(correction.next_step, session.step) or (
            yield from self._may_leave_the_step()
        ):
            yield from self._dialogs.save(partial(session.correct, correction))
            rows = ("Was", step.describe(answered.value)), ("Now", step.describe(value))
            text = "The record and the certificate show both."
            yield from self._dialogs.ask(
                Confirm("corrected", step.where, "Corrected", text, "Go on", rows)
            )

    def _may_leave_the_step(self) -> PromptFlow[bool]:
        """Ask whether water or a scale has already moved at the current step."""
        step = self._session.step
        if step is None or step.event not in (RigEvent.WATER, RigEvent.SCALE):
            return True
        title = "Has any water moved?" if step.event is RigEvent.WATER else "Has the scale moved?"
        options = {"yes": "Yes: finish that step first", "no": "No: make the change"}
        text = f"You were at “{step.title}”."
        choice = yield from self._dialogs.ask(
            Doubt("moved", step.where, title, text, options=options)
        )
        return choice == "no"

    def _first_step_of(self, measurement: AnsweredStep) -> AnsweredStep:
        """Return the step that put the probe in or the load on, which must be redone too."""
        first = measurement
        for each in reversed(self._session.answered):
            if each.number >= measurement.number:
                continue
            is_a_retry = isinstance(each.step, Doubt) or each.step.name == measurement.step.name
            if self._session.can_redo(each) and (is_a_retry or isinstance(each.step, Confirm)):
                first = each
            if not is_a_retry:
                break
        return first


def _is_same(one: AnyStep | None, other: AnyStep | None) -> bool:
    return bool(one and other and (one.name, one.where) == (other.name, other.where))


def _label(answered: AnsweredStep) -> str:
    step = answered.step
    return (
        f"{step.describe(answered.value)}\n{step.where.in_sentence.capitalize()}: {step.entry_name}"
    )
