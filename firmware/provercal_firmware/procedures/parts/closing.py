"""The end of a job: seals (SOP 19 2.4.3.12) and signing."""

from functools import partial

from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import summary
from provercal_firmware.steps import EnterText, Procedure, Sign, Where

FINISHING = Where("Finish")


def seal(job: Job, what: str) -> Procedure[None]:
    title, text = f"Seal {what}", "Type the seal's number."
    number = yield EnterText(
        "seal", FINISHING, title, text, entry=f"seal of {what}", none="There is no seal"
    )
    if number:
        job.details.setdefault("seals", []).append(number)


def finish(job: Job) -> Procedure[None]:
    yield from seal(job, "the prover")
    yield from sign(job)


def sign(job: Job) -> Procedure[None]:
    pages = partial(summary.pages_before_signing, job, FINISHING)
    yield Sign("sign", FINISHING, "Sign the record", pages=pages)
