"""The list of paused and open jobs, which follows each sync."""

from typing import Any

from provercal_firmware.data_store import Vault
from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.base import Answer, Outcome
from provercal_firmware.prompts.choices import ChoosePrompt
from provercal_firmware.session import paused_job
from provercal_firmware.steps import Choose, Where
from provercal_firmware.storage.journal import Journal
from provercal_hal.ports import Key
from provercal_wire.packs import Order


class HomePrompt(ChoosePrompt):
    """Answers with a job, a paused job's journal, or None when the list is out of date."""

    def __init__(self, vault: Vault, instruments: Instruments) -> None:
        self._vault = vault
        self._listed = vault.pack_digest
        paused = {paused_job(journal): journal for journal in vault.journals()}
        self._choices: dict[str, Order | Journal] = {
            f"Resume {name}": each for name, each in paused.items()
        }
        for job in vault.open_jobs():
            if job.id not in paused:
                self._choices[_label(job)] = job
        text = "" if self._choices else "Connect the office computer, and run provercal sync there."
        title = "Choose a job" if self._choices else "No open jobs"
        options = {label: label for label in self._choices}
        super().__init__(
            Choose("home", Where(f"Controller {vault.name}"), title, text, options=options),
            instruments,
        )
        self.has_menu = True

    def tick(self) -> Outcome:
        return Answer(None) if self._vault.pack_digest != self._listed else None

    def press(self, key: Key) -> Outcome:
        outcome = super().press(key)
        return Answer(self._choices[outcome.value]) if isinstance(outcome, Answer) else outcome


def _label(job: Order) -> str:
    sheet: dict[str, Any] = job.sheet
    prover, method = sheet.get("prover", {}), str(sheet.get("method"))
    method = "LPG" if method == "lpg" else method.replace("-", " ").capitalize()
    customer = " ".join(sheet.get("job", {}).get("customer", "").split())
    second_line = ", ".join(filter(None, (method, customer)))
    return f"{job.id}: {prover.get('id')}, {prover.get('nominal')}\n{second_line}"
