"""The definition of a fault, and the helpers with which a fault steers a job to its moment."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from provercal_sim.bench import REAL_PACE, Bench, Pace
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.studies.audit import AuditFindings


class FaultNotApplicable(Exception):
    """The job lacks the part, or never reached the step, that this fault needs."""


class FaultContext:
    """The bench and the office that a fault acts on, with ways to run the job to a given point."""

    def __init__(
        self, bench: Bench, office: SimulatedOffice, scenario: Scenario, findings: AuditFindings
    ) -> None:
        self.bench = bench
        self.office = office
        self.scenario = scenario
        self.findings = findings
        self.rig, self.electronics, self.random = bench.rig, bench.electronics, bench.random
        self.run_pattern = f"Run {self.random.randint(1, 2)}"  # the run in which the fault strikes

    def work_until(self, happened: Callable[[], object]) -> None:
        """Let the operator work until `happened`.

        Raise FaultNotApplicable if the job ends first.
        """
        self.bench.start_operator()
        self.bench.run_until(lambda: self.bench.operator.done or happened())
        if self.bench.operator.done:
            raise FaultNotApplicable

    def work_to(self, title: str, where: str = "") -> None:
        """Let the operator work until a screen matches these patterns."""
        self.work_until(lambda: self.shows(title, where))

    def work_to_a_run(self, title: str) -> None:
        """Let the operator work to this screen, in the run that the seed chose."""
        self.work_to(title, self.run_pattern)

    def work_to_an_alert(self) -> None:
        self.work_until(lambda: self.bench.screen.alert)

    def work_for(self, seconds: float) -> None:
        self.bench.start_operator()
        self.bench.run_for(seconds)

    def idle_for(self, seconds: float) -> None:
        """Run the controller while the operator does nothing."""
        self.bench.stop_operator()
        self.bench.run_for(seconds)

    def shows(self, title: str, where: str = "") -> bool:
        """Return whether the current step's screen matches these patterns."""
        screen = self.bench.screen
        if ("OK", "Keep") in screen.keys:  # an earlier step, seen by going back
            return False
        return bool(re.match(title, screen.title) and re.match(where, screen.where))

    def maybe_repair(self, mend: Callable[[], object]) -> None:
        """Work until the screen reports the fault, then repair it half of the time.

        If it stays broken, the operator types the values.
        """
        self.work_to_an_alert()
        self.work_for(8)
        if self.random.random() < 0.5:
            mend()


@dataclass(frozen=True)
class Fault:
    """Something that goes wrong during a job.

    `inject` runs the job to its moment, and causes it.
    """

    summary: str
    inject: Callable[[FaultContext], None]
    scenarios: tuple[str, ...]  # those in which a campaign tries it
    expected_message: str = ""  # a pattern for how it must be reported; empty if it need not be
    excusing_deviation: str = ""  # a pattern for the deviations that are about this fault
    pace: Pace = REAL_PACE  # the pace at which a campaign runs it


@contextmanager
def temporarily_set(thing: object, attribute: str, value: object) -> Iterator[None]:
    """Set an attribute for the length of a `with` block."""
    sound = getattr(thing, attribute)
    setattr(thing, attribute, value)
    try:
        yield
    finally:
        setattr(thing, attribute, sound)
