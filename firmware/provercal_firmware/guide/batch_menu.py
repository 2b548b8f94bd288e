"""The screens between two provers of a batch: start the next, skip, pick, add one, or stop."""

from dataclasses import dataclass
from functools import partial

from provercal_firmware import record_contents
from provercal_firmware.batch_progress import BatchProgress, prover_id
from provercal_firmware.data_store import DataStore
from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.procedures.on_the_spot import same_as_last
from provercal_firmware.procedures.parts.result_pages import verdict_title
from provercal_firmware.prompts.base import Interruption
from provercal_firmware.prompts.home import PackChoicePrompt
from provercal_firmware.prompts.record import ADD_ANOTHER, RecordPrompt
from provercal_firmware.record_contents import order_text
from provercal_firmware.steps import Answer, Choose, Where
from provercal_wire.packs import Order
from provercal_wire.records import FINISHED, Record

_ADD, _PICK, _STOP = "Add one, same as the last", "Pick another", "Stop, to the job list"
_WILL_ASK = "The operator will be asked."
# In letters: a title that may take two lines, and a name that shares its line.
_LONG_TITLE, _LONGEST_NAME = 25, 12


@dataclass(frozen=True)
class BatchStart:
    """A prover to start. The crew has just checked its plate, or typed its serial from there."""

    order: Order
    has_new_operator: bool


def show_record(record: Record, store: DataStore, dialogs: Dialogs) -> PromptFlow[bool]:
    """Show a record. If the crew asks to add a prover to its job, open that batch: True."""
    order = record_contents.order_of(record) if record.status == FINISHED else None
    may_add = bool(order and same_as_last.is_possible(order, store.pack))
    response = yield RecordPrompt(record, dialogs.peripherals, may_add=may_add)
    if order and response is ADD_ANOTHER:
        store.set_open_batch(order.job)
    return response is ADD_ANOTHER


class BatchMenu:
    """Offers the next prover of the store's open batch."""

    def __init__(self, store: DataStore, dialogs: Dialogs) -> None:
        self._store = store
        self._dialogs = dialogs

    def next_prover(self) -> PromptFlow[BatchStart | None]:
        """Return the prover to start, or None once the crew has stopped."""
        store, offered_id = self._store, ""
        while store.open_batch:
            has_new_operator = store.has_new_operator
            progress = BatchProgress(store, store.open_batch)
            waiting = progress.waiting()
            offered = progress.open.get(offered_id) or next(iter(waiting), None)
            choice = yield from self._offer(progress, offered, has_new_operator)
            if choice == "more":
                choice = yield from self._more(progress)
            if choice == "start" and offered:
                return BatchStart(offered, has_new_operator)
            if choice == "add" and (added := (yield from self._add(progress))):
                return BatchStart(added, has_new_operator)
            if choice == "skip":
                after = waiting.index(offered) + 1 if offered in waiting else 0
                offered_id = prover_id(waiting[after % len(waiting)])
            elif choice == "pick":
                offered_id = (yield from self._pick(progress)) or offered_id
            elif choice == "record" and (record := progress.last_record()):
                yield RecordPrompt(record, self._dialogs.peripherals)
            elif choice == "operator":
                store.change_operator()
            elif choice == "stop":
                store.set_open_batch("")
        return None

    def _offer(
        self, progress: BatchProgress, offered: Order | None, has_new_operator: bool
    ) -> PromptFlow[object]:
        """Show the last outcome and the next prover. Return the choice, or None after a sync."""
        if offered:
            title = f"Next: {prover_id(offered)}, {order_text(offered, 'prover', 'nominal')}"
            options = {"start": "Its plate matches: start"}
            options |= {"skip": "Skip it"} if any(o != offered for o in progress.waiting()) else {}
        else:
            title, options = "No prover is waiting", {"stop": _STOP}
            if self._may_add(progress):
                is_listed = any(order.batch == progress.job for order in self._store.pack.jobs)
                options = options | {"add": _ADD} if is_listed else {"add": _ADD} | options
        options["more"] = "Something else"
        lines = _last_outcome(progress, has_new_operator)
        text = lines[-1] if len(title) > _LONG_TITLE else "\n".join(lines)
        step = Choose("next-prover", _where(progress), title, text, options=options)
        prompt = PackChoicePrompt(step, self._store, self._dialogs.peripherals)
        prompt.back_label = "Job list"
        response = yield prompt
        if isinstance(response, Answer):
            return response.value
        return "stop" if response is Interruption.BACK else "more"

    def _more(self, progress: BatchProgress) -> PromptFlow[str | None]:
        has_record = progress.last_record() is not None
        offered = {
            "pick": (_PICK, bool(progress.open)),
            "add": (_ADD, self._may_add(progress)),
            "operator": ("Change the operator", has_record),
            "record": ("Show the last record", has_record),
            "stop": (_STOP, True),
        }
        options = {key: label for key, (label, possible) in offered.items() if possible}
        step = Choose("batch-menu", _where(progress), "This batch", options=options)
        return (yield from self._dialogs.ask(step, back="Close"))

    def _pick(self, progress: BatchProgress) -> PromptFlow[str | None]:
        options = {
            name: f"{name}, "
            + ("given up" if name in progress.given_up else order_text(order, "prover", "nominal"))
            for name, order in progress.open.items()
        }
        step = Choose("pick-prover", _where(progress), "Which prover?", options=options)
        return (yield from self._dialogs.ask(step, back="Close"))

    def _may_add(self, progress: BatchProgress) -> bool:
        last = progress.last_order()
        return bool(last and same_as_last.is_possible(last, self._store.pack))

    def _add(self, progress: BatchProgress) -> PromptFlow[Order | None]:
        if not (last := progress.last_order()):
            return None
        questions = partial(same_as_last.new_order, last, progress.why_taken)
        return (yield from self._dialogs.run_questionnaire(questions))


def _where(progress: BatchProgress) -> Where:
    return Where("Batch").then(progress.text)


def _last_outcome(progress: BatchProgress, has_new_operator: bool) -> list[str]:
    """Return a line on how the last prover ended, and one on who goes on."""
    record = progress.last_record()
    order = record and record_contents.order_of(record)
    if not (record and order):
        return [f"Job {_short(progress.job, 2 * _LONGEST_NAME)}."]
    name, details = _short(prover_id(order), _LONGEST_NAME), record.sheet.get("job")
    outcome = "no result"
    if record.status == FINISHED:
        outcome = verdict_title(record_contents.result_of(record)).lower()
    operator = str(details.get("operator", "")) if isinstance(details, dict) else ""
    who = f"Operator: {_short(operator, 2 * _LONGEST_NAME)}"
    return [f"{name}: {outcome}.", who if operator and not has_new_operator else _WILL_ASK]


def _short(name: str, longest: int) -> str:
    """Cut a name at its start, since serial numbers differ at their ends."""
    return name if len(name) <= longest else "…" + name[1 - longest :]
