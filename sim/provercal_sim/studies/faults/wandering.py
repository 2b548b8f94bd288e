"""The "wandering" fault: a crew that goes back, pauses and restarts, amid two other faults."""

from collections.abc import Callable
from contextlib import suppress

from provercal_hal.ports import Key
from provercal_sim.bench import QUICK_PACE
from provercal_sim.studies.faults import crew_mistakes, power_and_disk, pressure, sensors
from provercal_sim.studies.faults.context import Fault, FaultContext, FaultNotApplicable

_MOST_DETOURS = 8
_DETOUR_CHANCE, _DETOUR_CHANCE_AT_A_DECISION = 0.04, 0.25  # after each answer
_MOST_BACKS = 10
_PAUSES_S = (40.0, 600.0, 1200.0, 3 * 3600.0, 16 * 3600.0)
_ABOUT_LATE_VALVES = "was drained for|was poured in|was interrupted"

_OTHER_FAULTS = power_and_disk.FAULTS | sensors.FAULTS | crew_mistakes.FAULTS | pressure.FAULTS
# The first fault lasts through the job. The second strikes while it does.
_LASTING_FAULTS = ("double-press", "hot-day", "overdue-probe", "clock-lost", "probe-dead")
_SECOND_IN_ANY_JOB = (
    *("power-cuts", "disk-full", "disk-read-only", "damaged-file", "loose-lead", "weather-turns"),
    *("probe-open", "probe-shorted", "probe-frozen", "probe-jumping", "probe-in-air"),
)
# Bouncing keys are left out, since the quick loop is too slow to tell a bounce from a press.
_NEVER_SECOND = (
    *_LASTING_FAULTS,
    "key-bounces",
    "cut-at-every-step",
    "cut-at-every-write",
    "overdue-standard",
    "long-pause",
)


class _DetourTaker:
    """Interrupts the operator at random, to go back, pause, restart or switch off."""

    def __init__(self, context: FaultContext) -> None:
        self._scene, self._bench, self._random = context, context.bench, context.random
        self._entries_seen = self._detours = 0
        self._leaves_at: float | None = None

    def maybe_take_detour(self) -> None:
        """Perhaps schedule a detour after a new answer, and take any detour that is due."""
        bench, session = self._bench, self._bench.controller.guide.session
        if session and len(session.journal.entries) != self._entries_seen:
            self._entries_seen = len(session.journal.entries)
            is_deciding = bench.screen.where.endswith(("Result", "Adjust", "Finish"))
            if self._random.random() < (
                _DETOUR_CHANCE_AT_A_DECISION if is_deciding else _DETOUR_CHANCE
            ):
                self._leaves_at = bench.clock.time + self._random.choice((0.0, 3.0, 20.0, 50.0))
        is_due = self._leaves_at is not None and bench.clock.time >= self._leaves_at
        if is_due and session and self._detours < _MOST_DETOURS and not bench.operator.done:
            self._leaves_at, self._detours = None, self._detours + 1
            detours: list[Callable[[], None]] = [self._go_back] * 4
            detours += [self._pause, self._walk_away, self._restart, self._switch_off]
            bench.stop_operator()
            self._random.choice(detours)()
            self._scene.findings.detours += 1
            bench.start_operator()

    def _go_back(self) -> None:
        bench = self._bench
        bench.press(*[Key.BACK] * self._random.randint(1, _MOST_BACKS))
        if ("OK", "Keep") in bench.screen.keys and self._random.random() < 0.4:
            bench.press(Key.ONE)  # takes a value again, or changes a choice

    def _pause(self) -> None:
        bench = self._bench
        if self._choose_in_the_menu("Pause"):
            bench.between_turns = None
            bench.start_operator()  # it may have to vent first
            bench.run_until(lambda: bench.screen.title in ("Choose a job", "Not saved"))
            bench.stop_operator()
            bench.between_turns = self.maybe_take_detour
            self._walk_away()

    def _walk_away(self) -> None:
        self._bench.wait(self._random.choice(_PAUSES_S))

    def _restart(self) -> None:
        if self._choose_in_the_menu("Restart"):
            self._bench.press(Key.TWO)

    def _switch_off(self) -> None:
        self._bench.cut_power(self._random.choice((5.0, *_PAUSES_S)))

    def _choose_in_the_menu(self, start: str) -> bool:
        bench = self._bench
        bench.press(Key.MENU)
        if bench.screen.title == "Menu":
            for number, option in enumerate(bench.screen.options, 1):
                if option.startswith(start):
                    bench.press(Key(str(number)))
                    return True
        return False


def _wander(context: FaultContext) -> None:
    here = [
        name
        for name, fault in _OTHER_FAULTS.items()
        if name not in _NEVER_SECOND
        and (name in _SECOND_IN_ANY_JOB or context.scenario.name in fault.scenarios)
    ]
    names = context.random.choice(_LASTING_FAULTS), context.random.choice(here)
    context.findings.excusing_deviations += [
        _OTHER_FAULTS[name].excusing_deviation for name in names
    ]
    context.findings.messages += [f"Wandering, with {names[0]} and {names[1]}"]
    context.bench.between_turns = _DetourTaker(context).maybe_take_detour
    _OTHER_FAULTS[names[0]].inject(context)
    with suppress(FaultNotApplicable):
        _OTHER_FAULTS[names[1]].inject(context)
        context.findings.double_faults += 1


_JOBS = (
    *("transfer", "lpg", "reverse-transfer", "weighing", "weighed-fills", "weigh-tank"),
    *("lpg-lower-scale", "hand-held", "bottom-zero", "three-points"),
)
FAULTS = {
    "wandering": Fault(
        "The crew goes back, pauses and restarts, amid two other faults",
        _wander,
        _JOBS,
        excusing_deviation=_ABOUT_LATE_VALVES,
        pace=QUICK_PACE,
    )
}
