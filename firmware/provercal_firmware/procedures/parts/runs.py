"""Run after run, until they agree and the scale is as it is to be left."""

from collections.abc import Callable
from functools import partial

from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.procedures.parts import adjusting, review
from provercal_firmware.steps import Procedure, Where

Observing = Callable[[Job, Where], Procedure[Entries]]
Readying = Callable[[Job, Where], Procedure[None]]


def until_accepted(
    job: Job,
    run: Observing,
    *,
    before: Observing | None = None,
    recover: Readying | None = None,
    wet_down: Callable[[Job], Procedure[None]] | None = None,
    offer: review.Offer = review.next_move,
) -> Procedure[None]:
    """A restart repeats `run`, after `recover`. What `before` observed for that run stands.

    After a long pause, `wet_down` comes before the next run, in place of `recover`.
    """

    def attempt(where: Where) -> Procedure[Entries]:
        while job.water_is_stale:
            job.water_is_stale = False
            if wet_down:
                yield from wet_down(job)
        return (yield from run(job, where))

    def ready_again(where: Where) -> Procedure[None]:
        if recover and not job.water_is_stale:
            yield from recover(job, where)

    decision = review.AGAIN
    while decision != review.FINISH:
        number = len(job.runs) + 1
        where = Where(f"Run {number}", restart=f"run {number}")
        entries = (yield from before(job, where.no_restart)) if before else {}
        entries |= yield from job.restartable(partial(attempt, where), partial(ready_again, where))
        job.runs.append(entries)
        if not entries.get("into_dry"):
            decision = yield from review.decide(job, where.no_restart.then("Result"), offer)
        if decision == review.ADJUST:
            yield from adjusting.adjust_scale(job, where.no_restart.then("Adjust"))
