"""Work that takes longer than a page should, such as a sync. A page watches its progress."""

import threading
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Generic, TypeVar

from provercal_host.errors import Refusal
from provercal_host.web.error_log import log_error

T = TypeVar("T")
Item = TypeVar("Item")
_PATIENCE_S = 300  # after which a question counts as answered with no


class Task(Generic[T]):
    """One piece of work in a thread of its own. It ends with a `result` or with a `failure`."""

    def __init__(self, folder: Path, work: Callable[["Task[T]"], T]) -> None:
        """`folder` is the lab's, where an unexpected error is logged."""
        self.folder, self.started = folder, datetime.now()
        self.lines: list[str] = []
        self.done, self.total, self.doing = 0, 0, ""
        self.question = ""  # what the user is being asked to confirm, if anything
        self.result: T | None = None
        self.failure = ""
        self._answered, self._answer = threading.Event(), False
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def start(self) -> None:
        self._thread.start()

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def say(self, line: str) -> None:
        self.lines.append(line)

    def show(self, done: int, total: int, doing: str) -> None:
        self.done, self.total, self.doing = done, total, doing

    def counting(self, items: Sequence[Item], doing: str) -> Iterator[Item]:
        """Yield the items, and show how many are done."""
        for done, item in enumerate(items):
            self.show(done, len(items), f"{doing} {done + 1:,} of {len(items):,}")
            yield item

    def confirm(self, question: str) -> bool:
        """Wait in the task's thread until the user answers."""
        self._answered.clear()
        self.question = question
        is_answered = self._answered.wait(_PATIENCE_S)
        self.question = ""
        return is_answered and self._answer

    def answer(self, question: str, yes: bool) -> None:
        """Pass on the user's answer, unless it is from an old page with another question."""
        if question and question == self.question:
            self._answer, self.question = yes, ""
            self._answered.set()

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        try:
            self.result = work(self)
        except Refusal as refusal:
            self.failure = str(refusal)
        except Exception as error:
            details = log_error(self.folder, "in the background", error)
            self.failure = f"Something went wrong inside provercal. {details}"


class TaskSlot(Generic[T]):
    """Runs one task of a kind at a time, and keeps the latest for its page to show."""

    def __init__(self) -> None:
        self.latest: Task[T] | None = None
        self._lock = threading.Lock()

    @property
    def is_busy(self) -> bool:
        return bool(self.latest and self.latest.is_running)

    def latest_of(self, folder: Path) -> Task[T] | None:
        """The latest task, if it was this lab's."""
        task = self.latest
        return task if task and task.folder == folder else None

    def start(self, folder: Path, work: Callable[[Task[T]], T], wait_s: float = 0) -> bool:
        """Start the work, and wait up to `wait_s` for it. Return False if the slot is busy."""
        with self._lock:
            if self.is_busy:
                return False
            task = Task(folder, work)
            task.start()
            self.latest = task
        task.wait(wait_s)
        return True


class LatestResult(Generic[T]):
    """Keeps a slow result, and works it out again only when what it depends on has changed."""

    def __init__(self) -> None:
        self._state: object = None
        self._slot: TaskSlot[T] = TaskSlot()
        self._lock = threading.Lock()

    def of(
        self, state: object, folder: Path, work: Callable[[Task[T]], T], wait_s: float
    ) -> Task[T] | None:
        """Return the ended task for this state, or None if it takes longer than `wait_s`."""
        with self._lock:
            if state != self._state and self._slot.start(folder, work, wait_s):
                self._state = state
            task = self._slot.latest if state == self._state else None
        return task if task and not task.is_running else None
