"""The prompt that copies the records to a USB stick."""

from provercal_firmware.data_store import DataStore
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Confirm
from provercal_hal.ports import DeviceFault, Key
from provercal_wire.records import record_name


class CopyPrompt(Prompt[Confirm]):
    """Copies one record on each turn of the loop, so that the keys keep working."""

    def __init__(self, step: Confirm, peripherals: Peripherals, store: DataStore) -> None:
        super().__init__(step, peripherals)
        self.back_label = "Cancel"
        self._store = store
        self._waiting = list(store.sequences)  # the newest goes first
        self._unreadable = 0
        self._fault = ""

    def tick(self) -> Response:
        stick = self.peripherals.board.stick
        if stick and self._waiting and not self._fault:
            sequence = self._waiting[-1]
            try:
                data = self._store.record_bytes(sequence) or b""
                stick.put(record_name(self._store.name, sequence) + ".record", data)
            except DeviceFault as fault:
                self._fault = f"USB stick: {fault}."
                return None
            except OSError:
                self._unreadable += 1
            self._waiting.pop()
        return None

    def press(self, key: Key) -> Response:
        if key is Key.OK and (self._fault or not self._waiting):
            self._fault = ""
            return None if self._waiting else self.step.answer(True)
        return super().press(key)

    def screen(self) -> Screen:
        if self._fault:
            text = "It must be FAT, and named PROVERCAL."
            return self._screen(
                ("OK", "Try again"), title="Plug the stick in", text=text, alert=self._fault
            )
        if self._waiting:
            return self._screen(big=str(len(self._waiting)), unit="to go")
        alert = f"{self._unreadable} could not be read." if self._unreadable else ""
        text = "In the office, run provercal import on it."
        return self._screen(("OK", "Done"), title="Take the stick out", text=text, alert=alert)
