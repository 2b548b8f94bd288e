"""Keeps each draft as a JSON file in the lab's folder."""

import json
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path

from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, read_bytes, write_whole
from provercal_host.web.drafts.draft import Draft

DRAFTS_FOLDER = "drafts"
_ID = re.compile(r"[0-9a-f]{8}")
_LARGEST_MB = 8
_LOCK = threading.RLock()  # Windows cannot replace a file while another thread reads it


class NoSuchDraft(Refusal):
    """The draft was saved or discarded, perhaps in another tab."""


class ChangedElsewhere(Refusal):
    """Another tab has changed the draft since this one loaded it."""


class DraftStore:
    """The drafts of one lab."""

    def __init__(self, lab_folder: Path) -> None:
        self._folder = lab_folder / DRAFTS_FOLDER

    def all(self) -> tuple[list[Draft], list[str]]:
        """Return the drafts, newest first, and a message for each file that cannot be read."""
        drafts, unreadable = [], []
        for path in self._folder.glob("*.json"):
            try:
                drafts.append(self.read(path.stem))
            except NoSuchDraft:
                continue
            except Refusal as refusal:
                unreadable.append(str(refusal))
        return sorted(drafts, key=lambda each: each.changed, reverse=True), unreadable

    def read(self, draft_id: str) -> Draft:
        with _LOCK:
            path = self._path(draft_id)
            if not is_file(path):
                raise NoSuchDraft("This draft has been saved or discarded.")
            try:
                return Draft(**json.loads(read_bytes(path, _LARGEST_MB)) | {"id": draft_id})
            except (ValueError, TypeError) as error:
                raise Refusal(f"{path}: is damaged, and was left as it is") from error

    def write(self, draft: Draft) -> None:
        """Write a draft completely, or not at all."""
        draft.revision += 1
        draft.changed = datetime.now().astimezone().isoformat(timespec="seconds")
        data = json.dumps(asdict(draft), indent=1).encode()
        if len(data) > _LARGEST_MB * 10**6:
            raise Refusal(f"This draft is larger than the limit of {_LARGEST_MB} MB.")
        with _LOCK, refusals_in(self._folder):
            self._folder.mkdir(exist_ok=True)
            write_whole(self._path(draft.id), data)

    def discard(self, draft_id: str) -> None:
        with _LOCK, refusals_in(self._folder):
            self._path(draft_id).unlink(missing_ok=True)

    @contextmanager
    def held(self, draft_id: str, revision: int, tab: str, change: int) -> Iterator[Draft]:
        """Yield a draft for a tab to change, while no other can.

        `revision` is the last that the tab knows. It may have missed the answer to its own change.
        """
        with _LOCK:
            draft = self.read(draft_id)
            is_own = bool(tab) and draft.tab == tab
            if change <= draft.tab_change if is_own else revision != draft.revision:
                raise ChangedElsewhere("This draft was changed in another tab or window.")
            draft.tab, draft.tab_change = tab, change
            yield draft

    def _path(self, draft_id: str) -> Path:
        if not _ID.fullmatch(draft_id):
            raise NoSuchDraft("There is no such draft.")
        return self._folder / f"{draft_id}.json"
