"""The home screen: the list of paused and open jobs."""

from provercal_firmware.batch_progress import BatchProgress, prover_id
from provercal_firmware.data_store import DataStore
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.procedures import job_class
from provercal_firmware.prompts.base import Response
from provercal_firmware.prompts.choices import ChoosePrompt
from provercal_firmware.record_contents import order_text
from provercal_firmware.session import paused_job
from provercal_firmware.steps import Answer, Choose, Where
from provercal_firmware.storage.journal import Journal
from provercal_wire.packs import Order


class PackChoicePrompt(ChoosePrompt):
    """A choice that was made from the pack. It answers with None once a sync has changed that."""

    def __init__(self, step: Choose, store: DataStore, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._store = store
        self._listed_pack = store.pack_digest
        self.has_menu = True

    def tick(self) -> Response:
        return Answer(None) if self._store.pack_digest != self._listed_pack else None


class HomePrompt(PackChoicePrompt):
    """Answers with a key of `choices`. A batch is one choice, which stands for all its orders."""

    def __init__(self, store: DataStore, peripherals: Peripherals) -> None:
        paused = {paused_job(journal): journal for journal in store.journals()}
        self.choices: dict[str, Order | Journal] = {
            f"Resume {name}": each for name, each in paused.items()
        }
        first_of_each_job: dict[str, Order] = {}
        for order in store.open_jobs():
            if order.id not in paused:
                first_of_each_job.setdefault(order.job, order)
        self.choices |= {_label(order, store): order for order in first_of_each_job.values()}
        text = "" if self.choices else "Connect the office computer, and run provercal sync there."
        title = "Choose a job" if self.choices else "No open jobs"
        options = {label: label for label in self.choices}
        step = Choose("home", Where(f"Controller {store.name}"), title, text, options=options)
        super().__init__(step, store, peripherals)


def _label(order: Order, store: DataStore) -> str:
    customer = " ".join(order_text(order, "job", "customer").split())
    second_line = ", ".join(filter(None, (job_class(order).LIST_NAME, customer)))
    what = f"{prover_id(order)}, {order_text(order, 'prover', 'nominal')}"
    if order.batch:
        what = BatchProgress(store, order.batch).text
    return f"{order.job}: {what}\n{second_line}"
