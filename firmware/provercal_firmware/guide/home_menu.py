"""The job list's menu: a job on the spot, past results, a probe check, a USB stick, °C or °F."""

from functools import partial

from provercal_core.units import CELSIUS, FAHRENHEIT
from provercal_firmware.data_store import Vault
from provercal_firmware.guide.dialogs import Dialogue, Talk
from provercal_firmware.procedures.new_job import new_job
from provercal_firmware.procedures.probe_check import check_probes
from provercal_firmware.prompts.record import RecordPrompt
from provercal_firmware.prompts.stick import CopyPrompt
from provercal_firmware.steps import Choose, Confirm, Step, Where
from provercal_firmware.storage.record_index import REMEMBERED
from provercal_wire import FormatError, records
from provercal_wire.packs import Order

_MENU = Where("Menu")


def menu(vault: Vault, talk: Talk) -> Dialogue[Order | None]:
    probes = [
        probe for probe in vault.pack.probes if probe.channel in talk.instruments.board.thermometers
    ]
    unit, other = (FAHRENHEIT, CELSIUS) if vault.shows_fahrenheit else (CELSIUS, FAHRENHEIT)
    offered = {
        "new": ("Start a job on the spot", vault.pack.standards),
        "past": ("Read past results", vault.sequences),
        "probes": ("Check the probes", probes),
        "stick": ("Copy records to USB", vault.sequences and talk.instruments.board.stick),
        "degrees": (f"Show temperatures in {other.symbol}", True),
    }
    options = {key: label for key, (label, possible) in offered.items() if possible}
    choice = yield from talk.ask(Choose("home-menu", _MENU, "Menu", options=options), back="Close")
    if choice == "new":
        started = talk.instruments.local_time()[:10].replace("-", "")
        name = f"{vault.name}-{started}-{vault.next_sequence + len(vault.journals())}"
        return (yield from talk.lead(new_job(vault.pack, name.replace("--", "-"))))
    if choice == "past":
        yield from _past_results(vault, talk)
    elif choice == "probes" and (checked := (yield from talk.lead(check_probes(probes, unit)))):
        observed = [
            {"event": "probe-check", "time": talk.instruments.local_time(), **each}
            for each in checked.observed
        ]
        yield from talk.save(
            partial(vault.store_probe_check, checked.summary, observed, checked.passed)
        )
        yield from talk.ask(checked.step)
    elif choice == "stick":
        yield CopyPrompt(Step("stick", _MENU, "Copying records"), talk.instruments, vault)
    elif choice == "degrees":
        yield from talk.save(partial(vault.show_fahrenheit, other is FAHRENHEIT), may_give_up=True)
    return None


def _past_results(vault: Vault, talk: Talk) -> Dialogue[None]:
    where, options = Where("Past results"), {}
    for sequence in reversed(vault.sequences[-REMEMBERED:]):
        line = vault.indexed.get(sequence, {})
        what = line.get("prover") if line.get("status") == records.FINISHED else line.get("status")
        options[str(sequence)] = f"{line.get('job', '')[-14:]} {what or ''} (#{sequence})".strip()
    while chosen := (
        yield from talk.ask(Choose("past", where, "Choose a record", options=options), back="Close")
    ):
        try:
            record = records.read_verified(vault.record_bytes(int(chosen)) or b"")
        except (FormatError, OSError):
            text = "Ask the office, which may have it whole."
            yield from talk.ask(Confirm("damaged", where, "This record is damaged", text))
        else:
            yield RecordPrompt(record, talk.instruments)
