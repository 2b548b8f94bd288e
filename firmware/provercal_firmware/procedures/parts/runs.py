"""Repeats runs until they agree and the crew has finished with the scale."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from provercal_core.schema.runs import Run
from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.parts import adjusting, review
from provercal_firmware.steps import Procedure, Where

JobType = TypeVar("JobType", bound=Job)


def until_accepted(
    job: JobType,
    make_run: Callable[[Where], Procedure[Run]],
    *,
    before: Callable[[Where], Procedure[None]] | None = None,
    recover: Callable[[JobType, Where], Procedure[None]] | None = None,
    wet_down: Callable[[JobType], Procedure[None]] | None = None,
    ask_next: review.NextQuestion = review.finish_adjust_or_run_again,
) -> Procedure[None]:
    """Make runs, add each to the sheet and review it, until the crew chooses to finish.

    `before` comes before each run, and a restart of the run does not repeat it.
    `recover` makes the rig ready again after a restart.
    `wet_down` comes before the first run after a long pause, in place of `recover`.
    `ask_next` gives the crew's choices after a run with which nothing is wrong.
    """

    def attempt(where: Where) -> Procedure[Run]:
        while job.water_is_stale:
            job.water_is_stale = False
            if wet_down:
                yield from wet_down(job)
        return (yield from make_run(where))

    def after_restart(where: Where) -> Procedure[None]:
        if recover and not job.water_is_stale:
            yield from recover(job, where)

    decision = review.AGAIN
    while decision != review.FINISH:
        number = len(job.runs) + 1
        where = Where(f"Run {number}", restart=f"run {number}")
        if before:
            yield from before(where.no_restart)
        run = yield from job.restartable(partial(attempt, where), partial(after_restart, where))
        job.sheet.run = [*job.runs, run]
        if not run.into_dry:
            decision = yield from review.decide(job, where.no_restart.then("Result"), ask_next)
        if decision == review.ADJUST:
            yield from adjusting.adjust_scale(job, where.no_restart.then("Adjust"))
