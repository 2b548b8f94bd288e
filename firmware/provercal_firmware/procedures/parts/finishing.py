"""The end of a job: the prover's seals (SOP 19 2.4.3.12), and the signing of the record."""

from functools import partial

from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import result_pages
from provercal_firmware.steps import EnterText, Procedure, Sign, Where

FINISH = Where("Finish")


def seal_and_sign(job: Job) -> Procedure[None]:
    yield from seal(job, "the prover")
    yield from sign(job)


def seal(job: Job, what: str) -> Procedure[None]:
    """Have a part sealed, and record the number of the seal, if there is one."""
    title, text = f"Seal {what}", "Type the seal's number."
    number = yield from EnterText(
        "seal", FINISH, title, text, entry_name=f"seal of {what}", if_empty="There is no seal"
    )
    if number:
        job.details.seals = [*job.details.seals, number]


def sign(job: Job) -> Procedure[None]:
    pages = partial(result_pages.before_signing, job, FINISH)
    yield Sign("sign", FINISH, "Sign the record", pages=pages)
