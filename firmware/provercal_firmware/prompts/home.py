"""The home screen: the list of paused and open jobs."""

from provercal_firmware.data_store import DataStore
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.procedures import job_class
from provercal_firmware.prompts.base import Response
from provercal_firmware.prompts.choices import ChoosePrompt
from provercal_firmware.session import paused_job
from provercal_firmware.steps import Answer, Choose, Where
from provercal_firmware.storage.journal import Journal
from provercal_wire.packs import Order


class HomePrompt(ChoosePrompt):
    """Answers with a key of `choices`, or with None once a sync has changed the list."""

    def __init__(self, store: DataStore, peripherals: Peripherals) -> None:
        self._store = store
        self._listed_pack = store.pack_digest
        paused = {paused_job(journal): journal for journal in store.journals()}
        self.choices: dict[str, Order | Journal] = {
            f"Resume {name}": each for name, each in paused.items()
        }
        for order in store.open_jobs():
            if order.id not in paused:
                self.choices[_label(order)] = order
        text = "" if self.choices else "Connect the office computer, and run provercal sync there."
        title = "Choose a job" if self.choices else "No open jobs"
        options = {label: label for label in self.choices}
        super().__init__(
            Choose("home", Where(f"Controller {store.name}"), title, text, options=options),
            peripherals,
        )
        self.has_menu = True

    def tick(self) -> Response:
        return Answer(None) if self._store.pack_digest != self._listed_pack else None


def _label(order: Order) -> str:
    customer = " ".join(_text(order, "job", "customer").split())
    second_line = ", ".join(filter(None, (job_class(order).LIST_NAME, customer)))
    prover = f"{_text(order, 'prover', 'id')}, {_text(order, 'prover', 'nominal')}"
    return f"{order.id}: {prover}\n{second_line}"


def _text(order: Order, table: str, key: str) -> str:
    """Look a value up without reading the sheet, so that one bad order cannot stop the list."""
    values = order.sheet.get(table)
    return str(values.get(key, "")) if isinstance(values, dict) else ""
