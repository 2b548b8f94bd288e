"""What the Data entry pages need of the open lab."""

from provercal_host.register import Register
from provercal_host.web.drafts.store import DraftStore
from provercal_host.web.lab_folder import current_lab

REGISTER_HAS_MISTAKES = "The register has mistakes. Mend them on the Register page first."


def drafts() -> DraftStore:
    return DraftStore(current_lab().path)


def register_if_any() -> Register | None:
    """The lab's register, if it has been started. Raises Refusal if it has mistakes."""
    return current_lab().register() if current_lab().is_started else None
