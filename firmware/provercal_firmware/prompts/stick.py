"""Copies the records to a USB stick, one on each turn of the loop."""

from provercal_firmware.data_store import Vault
from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer, Outcome, Prompt
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Step
from provercal_hal.ports import DeviceFault, Key
from provercal_wire.records import record_name


class CopyPrompt(Prompt[Step]):
    def __init__(self, step: Step, instruments: Instruments, vault: Vault) -> None:
        super().__init__(step, instruments)
        self.back_label = "Cancel"
        self._vault = vault
        self._waiting = list(vault.sequences)  # the newest goes first
        self._unreadable = 0
        self._trouble = ""

    def tick(self) -> Outcome:
        stick = self.instruments.board.stick
        if stick and self._waiting and not self._trouble:
            sequence = self._waiting[-1]
            try:
                data = self._vault.record_bytes(sequence) or b""
                stick.put(record_name(self._vault.name, sequence) + ".record", data)
            except DeviceFault as fault:
                self._trouble = f"USB stick: {fault}."
                return None
            except OSError:
                self._unreadable += 1
            self._waiting.pop()
        return None

    def press(self, key: Key) -> Outcome:
        if key is Key.OK and (self._trouble or not self._waiting):
            self._trouble = ""
            return None if self._waiting else Answer(True)
        return super().press(key)

    def screen(self) -> Screen:
        if self._trouble:
            text = "It must be FAT, and named PROVERCAL."
            return self._screen(
                ("OK", "Try again"), title="Plug the stick in", text=text, alert=self._trouble
            )
        if self._waiting:
            return self._screen(big=str(len(self._waiting)), unit="to go")
        alert = f"{self._unreadable} could not be read." if self._unreadable else ""
        text = "In the office, run provercal import on it."
        return self._screen(("OK", "Done"), title="Take the stick out", text=text, alert=alert)
