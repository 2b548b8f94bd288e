"""The prompt that shows a signed record."""

import logging

from provercal_firmware import preliminary_report
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.procedures.parts.result_pages import record_summary
from provercal_firmware.prompts.base import Response
from provercal_firmware.prompts.choices import ConfirmPrompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Answer
from provercal_hal.ports import DeviceFault, Key
from provercal_wire.records import FINISHED, Record

ADD_ANOTHER = Answer("add another")

_log = logging.getLogger(__name__)


class RecordPrompt(ConfirmPrompt):
    """Shows a record's summary. Key 1 writes its preliminary report to a USB stick.

    If `may_add` is set, key 2 answers with ADD_ANOTHER.
    """

    def __init__(
        self, record: Record, peripherals: Peripherals, ok: str = "Close", may_add: bool = False
    ) -> None:
        super().__init__(record_summary(record, ok), peripherals)
        self._record = record
        self._may_add = may_add
        self._stick = peripherals.board.stick if record.status == FINISHED else None
        self._notice: tuple[str, str, str] | None = None  # a title, a text and an alert
        self._writes_at: float | None = None

    def tick(self) -> Response:
        if self._stick and self._writes_at is not None and self.peripherals.now() > self._writes_at:
            self._writes_at, name = None, preliminary_report.file_name(self._record)
            try:
                self._stick.put(name, preliminary_report.pdf_of(self._record))
                text = "The preliminary report is on it. It is no certificate."
                self._notice = "Take the stick out", text, ""
            except DeviceFault as fault:
                text = "It must be FAT, and named PROVERCAL."
                self._notice = "Plug the stick in", text, f"USB stick: {fault}."
            except Exception:  # no report is worth stopping the controller for
                _log.exception("the report of %s could not be made", self._record.name)
                text = "The record is safe. Ask the office for a draft certificate."
                self._notice = "No report was made", text, ""
        return None

    def press(self, key: Key) -> Response:
        if key is Key.ONE and self._stick:
            # Typesetting holds the loop for a moment, so the screen says so first.
            self._notice = "Writing the report", "Leave the stick in.", ""
            self._writes_at = self.peripherals.now() + 0.3
            return None
        return ADD_ANOTHER if key is Key.TWO and self._may_add else super().press(key)

    def screen(self) -> Screen:
        keys = [("1", "Report to USB")] if self._stick else []
        keys += [("2", "Add one")] if self._may_add else []
        keys.append(("OK", self.step.ok))
        if self._notice:
            title, text, alert = self._notice
            return self._screen(*keys, title=title, text=text, alert=alert)
        return self._screen(*keys, rows=self.step.rows)
