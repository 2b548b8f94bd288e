"""The job list's menu: a job started on site, past results, a probe check, USB, °C or °F."""

from functools import partial
from typing import Literal

from provercal_core.units import CELSIUS, FAHRENHEIT
from provercal_firmware.data_store import DataStore
from provercal_firmware.guide.batch_menu import show_record
from provercal_firmware.guide.dialogs import Dialogs, PromptFlow
from provercal_firmware.procedures.on_the_spot.new_job import new_job
from provercal_firmware.procedures.probe_check import CheckedProbe, ProbeCheck, check_probes
from provercal_firmware.prompts.usb_copy import CopyPrompt
from provercal_firmware.steps import Choose, Confirm, Where
from provercal_firmware.storage.record_index import REMEMBERED
from provercal_wire import records
from provercal_wire.packs import Order

_MENU = Where("Menu")


class _ProbeCheckEntry(CheckedProbe):
    """One entry in the journal of a probe check's record."""

    event: Literal["probe-check"]
    time: str


def menu(store: DataStore, dialogs: Dialogs) -> PromptFlow[Order | None]:
    """Show the menu, and do what the crew picks. Return the order if it starts a new job."""
    probes = [
        probe
        for probe in store.pack.probes
        if probe.channel in dialogs.peripherals.board.thermometers
    ]
    unit, other = (FAHRENHEIT, CELSIUS) if store.shows_fahrenheit else (CELSIUS, FAHRENHEIT)
    offered = {
        "new": ("Start a job on the spot", store.pack.standards),
        "past": ("Read past results", store.sequences),
        "probes": ("Check the probes", probes),
        "stick": ("Copy records to USB", store.sequences and dialogs.peripherals.board.stick),
        "degrees": (f"Show temperatures in {other.symbol}", True),
    }
    options = {key: label for key, (label, possible) in offered.items() if possible}
    choice = yield from dialogs.ask(
        Choose("home-menu", _MENU, "Menu", options=options), back="Close"
    )
    if choice == "new":
        started = dialogs.peripherals.local_time()[:10].replace("-", "")
        name = f"{store.name}-{started}-{store.next_sequence + len(store.journals())}"
        questions = partial(new_job, store.pack, name.replace("--", "-"))
        return (yield from dialogs.run_questionnaire(questions))
    if choice == "past":
        yield from _past_results(store, dialogs)
    elif choice == "probes" and (
        checked := (yield from dialogs.run_procedure(check_probes(probes, unit)))
    ):
        yield from _store_and_show(checked, store, dialogs)
    elif choice == "stick":
        yield CopyPrompt(Confirm("stick", _MENU, "Copying records"), dialogs.peripherals, store)
    elif choice == "degrees":
        yield from dialogs.save(
            partial(store.show_fahrenheit, other is FAHRENHEIT), may_give_up=True
        )
    return None


def _store_and_show(check: ProbeCheck, store: DataStore, dialogs: Dialogs) -> PromptFlow[None]:
    entries = [
        _ProbeCheckEntry(event="probe-check", time=dialogs.peripherals.local_time(), **each)
        for each in check.probes
    ]
    yield from dialogs.save(partial(store.store_probe_check, check.summary, entries, check.passed))
    yield from dialogs.ask(check.result_screen)


def _past_results(store: DataStore, dialogs: Dialogs) -> PromptFlow[None]:
    where, options = Where("Past results"), {}
    for sequence in reversed(store.sequences[-REMEMBERED:]):
        label = ""
        if line := store.index.latest.get(sequence):
            what = line.get("prover", "") if line["status"] == records.FINISHED else line["status"]
            label = f"{line.get('batch', line['job'])[-14:]} {what}"
        options[str(sequence)] = f"{label} (#{sequence})".strip()
    while chosen := (
        yield from dialogs.ask(
            Choose("past", where, "Choose a record", options=options), back="Close"
        )
    ):
        record = store.read_record(int(chosen))
        if record is None:
            text = "Ask the office, which may have it whole."
            yield from dialogs.ask(Confirm("damaged", where, "This record is damaged", text))
        elif (yield from show_record(record, store, dialogs)):
            return
