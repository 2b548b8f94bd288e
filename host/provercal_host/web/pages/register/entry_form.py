"""One entry's form, from when it is shown until it is saved."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress

from provercal_core import SheetError
from provercal_host.errors import Refusal
from provercal_host.register.editing import LabVersion, table_of
from provercal_host.register.file_text import TableChange
from provercal_host.register.first_customer import with_named_customers
from provercal_host.register.retiring import jobs_held_back
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register import wording
from provercal_host.web.pages.register.layout import SET_ELSEWHERE, RegisterLayout
from provercal_host.web.pages.register.sections import RegisterSection
from provercal_host.web.schema_forms import Form, typed_from
from provercal_host.web.schema_forms.typed import UNIT

ORIGINAL = ":original"  # the entry as it was when its form was opened; empty for a new one
_REWRITE = object()  # differs from every value, so its key is written again or removed


class EntryForm:
    """`number` is the entry's place in its list. It is None for a new entry or a lone table."""

    def __init__(
        self,
        section: RegisterSection,
        version: LabVersion,
        number: int | None,
        typed: Mapping[str, str] | None = None,
    ) -> None:
        self.section, self.version, self.number = section, version, number
        tables = version.tables(section.key)
        self.is_new = section.is_list and number is None
        self.written = {} if self.is_new or not tables else tables[(number or 1) - 1]
        self.place = section.key
        if section.is_list:
            self.place += f" {number or len(tables) + 1}"
        self.original = "" if self.is_new else json.dumps(self.written)
        self.notice = ""
        self.elsewhere: list[wording.ListedMistake] = []  # those that a change would add
        with current_lab().archive() as archive:
            self._controllers = archive.controllers()
        self._shown = self.typed_of(self.written)
        self.fill(self._shown if typed is None else typed)

    def typed_of(self, entry: Mapping[str, object]) -> dict[str, str]:
        return typed_from(self.section.kind, self.version.with_points(entry))

    def fill(self, typed: Mapping[str, str]) -> None:
        self.layout = RegisterLayout(self.version, typed, self._controllers)
        self.form = Form(self.section.kind, typed, self.layout, "", self.place, self._shown)

    def start_new(self, copied: Mapping[str, object]) -> None:
        """Fill in a copy of another entry, or else just the units that the last one has."""
        entries = self.version.tables(self.section.key)
        last = self.typed_of(entries[-1]) if entries else {}
        typed = {
            name: unit for name, unit in last.items() if name.endswith(UNIT) and "." not in name
        }
        typed |= self.typed_of(copied) | {self.section.id_key: ""}
        if self.section.key == "job":
            typed = {"method": "transfer"} | typed | {"id": _next_id(self.section, entries)}
        self.fill(typed)

    def show_present_mistakes(self) -> None:
        self._place_mistakes(self.form, self._own_mistakes())

    def keep_after_conflict(self, original: Mapping[str, object]) -> None:
        """Put what the user changed on top of the entry as it is now, and say what that is."""
        before, mine = self._form_of(self.typed_of(original)).value, self.form.value
        changed = {
            k: mine.get(k) for k in before.keys() | mine.keys() if before.get(k) != mine.get(k)
        }
        merged = self.version.with_points(self.written) | changed
        typed = typed_from(self.section.kind, merged)
        self.fill(typed)
        theirs = "; ".join(
            f"{self.section.label(key)} is now {wording.cell(self.written.get(key)) or 'empty'}"
            for key in dict.fromkeys([*self.written, *original])
            if self.written.get(key) != original.get(key)
        )
        self.notice = (
            f"Nothing was saved, because this was changed elsewhere meanwhile: {theirs}. "
            "The boxes now hold that, with your own changes on top. Check them, and save again."
        )

    def checked(self, set_elsewhere: Mapping[str, object]) -> LabVersion | None:
        """The lab file with this entry, or None after placing the mistakes that it would add.

        `set_elsewhere` has new values, or None, for keys that have no box.
        """
        if not self.form.check():
            self._check_id()
            for box in self.form.root.walk():
                box.error = wording.for_a_form(box.error)
            return None
        unedited = self._form_of(self._shown)
        self._place_mistakes(unedited, self._own_mistakes())
        boxes = {box.field.key: box for box in self.form.root.children}
        stale = {box.field.key for box in unedited.root.children if box.has_error}
        stale |= self.written.keys() - boxes.keys() - set(SET_ELSEWHERE)
        before = unedited.value | dict.fromkeys([*stale, *set_elsewhere], _REWRITE)
        after = self.form.value | {k: v for k, v in set_elsewhere.items() if v is not None}
        number = int(self.place.partition(" ")[2] or 0) or None
        try:
            new = self.version.changed(TableChange(self.section.key, number, before, after))
            if self.section.key == "customer" and not self.version.tables("customer"):
                new = with_named_customers(new)
        except Refusal as refusal:
            self.notice = f"Nothing was saved. {refusal}"
            return None
        added = self.version.mistakes_added_by(new, self.place) + self._job_mistakes(new)
        outside = [each for each in added if not self.form.add(wording.reworded(each, new))]
        self.elsewhere = wording.listed(outside, new)
        return None if added else new

    def _form_of(self, typed: Mapping[str, str]) -> Form:
        layout = RegisterLayout(self.version, typed)
        return Form(self.section.kind, typed, layout, "", self.place, typed)

    def _own_mistakes(self) -> list[SheetError]:
        return [each for each in self.version.mistakes() if table_of(each) == self.place]

    def _place_mistakes(self, form: Form, mistakes: list[SheetError]) -> None:
        for mistake in mistakes:
            form.add(wording.reworded(mistake, self.version))

    def _check_id(self) -> None:
        """Show a repeated id with the other mistakes, before the whole register can be checked."""
        key, may_repeat = self.section.id_key, self.section.key == "prover"  # for another customer
        if (
            self.is_new
            and not may_repeat
            and (name := self.form[key].text)
            and self.section.number_of(self.version, name)
        ):
            self.form.add(
                SheetError(f"{self.place}, {key}", f'"{name}" is already in the register')
            )

    def _job_mistakes(self, new: LabVersion) -> list[SheetError]:
        """Why a job would never reach a controller. Only the archive can tell."""
        job = next((each for each in new.register.lab_file.job if each.path == self.place), None)
        if job is None:
            return []
        with current_lab().archive() as archive:
            if job.id != self.section.id_of(self.written) and archive.has_finished(job.id):
                return [job.error("id", "is that of a finished job in the archive")]
            needed = [name for each, name in jobs_held_back(new.register, archive) if each is job]
        return [
            SheetError(self.place, f"this job needs {name}, which is retired") for name in needed
        ]


def original_in(typed: Mapping[str, str]) -> dict[str, object] | None:
    """The entry that a posted form started from, or None if it is a new one."""
    with suppress(ValueError, RecursionError):
        if isinstance(original := json.loads(typed.get(ORIGINAL, "")), dict):
            return original
    return None


def _next_id(section: RegisterSection, entries: list[dict[str, object]]) -> str:
    """One more than the highest number in the last entry's series, as J-121 after J-120."""
    ids = [re.fullmatch(r"(.*?)(\d{1,9})", section.id_of(each)) for each in entries]
    if not (ids and ids[-1]):
        return ""
    prefix, digits = ids[-1].groups()
    highest = max(int(each[2]) for each in ids if each and each[1] == prefix)
    return f"{prefix}{highest + 1:0{len(digits)}}"
