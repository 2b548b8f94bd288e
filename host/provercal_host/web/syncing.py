"""A sync as a task of the office, which asks on a page whether to trust a new controller."""

from dataclasses import dataclass, field

from provercal_host.archive.importing import Importer
from provercal_host.errors import Refusal
from provercal_host.register import Register
from provercal_host.sync import sync_with
from provercal_host.sync.link import open_port
from provercal_host.sync.outgoing_pack import SensorsWithoutController
from provercal_host.web.lab_folder import LabFolder
from provercal_host.web.tasks import Task


@dataclass
class SyncOutcome:
    """What came of a sync. The first three list records by name."""

    archived: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)  # archived, but a check failed
    set_aside: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)  # one for each port that did not finish


def sync_ports(
    lab: LabFolder, register: Register, ports: list[str], task: Task[SyncOutcome]
) -> SyncOutcome:
    """Sync with the controller on each port. One that is refused does not stop the others."""

    def confirm_controller(name: str) -> bool:
        if not task.confirm(name):
            raise Refusal(f"Controller {name} was not trusted, so nothing was taken or sent.")
        return True

    outcome = SyncOutcome()
    for warning in register.warnings:
        task.say(f"Warning: {warning}")
    for port in ports:
        task.doing = f"Talking to the controller on {port}"
        with lab.archive() as archive:
            importer = Importer(archive, task.say, confirm_controller)
            try:
                with open_port(port) as line:
                    sync_with(line, register, importer)
            except SensorsWithoutController as refusal:
                outcome.refusals.append(
                    f"Its records were collected, but {refusal.cause}. In the register, fill in "
                    f"Controller for {', '.join(refusal.sensors)}. Then sync again."
                )
            except Refusal as refusal:
                outcome.refusals.append(str(refusal))
        outcome.archived += importer.archived
        outcome.failed += importer.failed
        outcome.set_aside += importer.set_aside
    return outcome
