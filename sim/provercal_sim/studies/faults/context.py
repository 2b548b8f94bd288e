"""What a fault can do to a job: wait for its moment, break something, and perhaps mend it."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from provercal_sim.bench import REAL_PACE, Bench, Pace
from provercal_sim.bench.office import SimulatedOffice
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.studies.audit import AuditFindings


class FaultNotApplicable(Exception):
    """The job never came to where this fault strikes."""


class FaultContext:
    def __init__(
        self, bench: Bench, office: SimulatedOffice, scenario: Scenario, findings: AuditFindings
    ) -> None:
        self.bench = bench
        self.office = office
        self.scenario = scenario
        self.findings = findings
        self.rig, self.electronics, self.random = bench.rig, bench.electronics, bench.random
        self.runs = f"Run {self.random.randint(1, 2)}"  # a pattern for those in which it strikes

    def work_until(self, happened: Callable[[], object]) -> None:
        self.bench.start_operator()
        self.bench.run_until(lambda: self.bench.operator.done or happened())
        if self.bench.operator.done:
            raise FaultNotApplicable

    def work_to(self, title: str, where: str = "") -> None:
        self.work_until(lambda: self.shows(title, where))

    def work_to_a_run(self, title: str) -> None:
        self.work_to(title, self.runs)

    def work_to_an_alert(self) -> None:
        self.work_until(lambda: self.bench.screen.alert)

    def work_for(self, seconds: float) -> None:
        self.bench.start_operator()
        self.bench.run_for(seconds)

    def stand_by(self, seconds: float) -> None:
        """The operator touches nothing."""
        self.bench.stop_operator()
        self.bench.run_for(seconds)

    def shows(self, title: str, where: str = "") -> bool:
        screen = self.bench.screen
        if ("OK", "Keep") in screen.keys:  # an earlier step, seen by going back
            return False
        return bool(re.match(title, screen.title) and re.match(where, screen.where))

    def mend_or_leave(self, mend: Callable[[], object]) -> None:
        """Once the screen has named it. If it is left, the operator types the values."""
        self.work_to_an_alert()
        self.work_for(8)
        if self.random.random() < 0.5:
            mend()


@dataclass(frozen=True)
class Fault:
    summary: str
    play: Callable[[FaultContext], None]
    scenarios: tuple[str, ...]  # those in which a campaign tries it
    sign: str = ""  # a pattern for how it is told; none if it should simply do no harm
    excuse: str = ""  # a pattern for the deviations that are about this very fault
    pace: Pace = REAL_PACE  # in a campaign


@contextmanager
def altered(thing: object, attribute: str, value: object) -> Iterator[None]:
    sound = getattr(thing, attribute)
    setattr(thing, attribute, value)
    try:
        yield
    finally:
        setattr(thing, attribute, sound)
