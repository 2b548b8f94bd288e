"""The operator's rules for questions and confirmations, where no water moves."""

import re
import statistics
from collections.abc import Iterable

from provercal_hal.ports import Key
from provercal_sim.operator.actions import chooses, confirms, presses, types, waits_or_types
from provercal_sim.operator.scripted_operator import LITRES_IN, Operator, ScreenRule
from provercal_sim.world.clock import Process

# In a batch, the operator gives up on runs that are this share of the volume apart by this run.
_HOPELESS, _RUNS_TO_TRY = 0.002, 4


def _type_air(operator: Operator) -> Process:
    """Type a value of the air, as read from a hand-held meter."""
    weather, (what,) = operator.rig.weather, operator.find_on_screen(r"air (\w+)")
    values = {
        "temperature": weather.air_celsius,
        "humidity": weather.humidity_percent,
        "pressure": weather.pressure_pa / 100,
    }
    yield from operator.pause(3)
    yield from operator.type_degrees(values[what] + operator.random.gauss(0, 0.2), 1)


def _settle_disagreement(operator: Operator) -> Process:
    """Decide about runs that disagree. Two cannot show which is bad, so make a third first."""
    yield from operator.pause(20)
    rig, options = operator.rig, operator.read_screen().options
    (count,) = operator.find_on_screen(r"(\d+) runs") or ("1",)
    is_far_out = abs(rig.true_volume_l / rig.nominal_l - 1) > 0.019
    if is_far_out and any("really" in option for option in options):
        yield from operator.choose("It really")
    elif any(option.startswith("Give up") for option in options) and _is_hopeless(operator):
        yield from operator.choose("Give up")
    elif int(count) > 2:
        yield from operator.choose("Set a run aside")
    else:
        yield from operator.choose("Make another run")


def _is_hopeless(operator: Operator) -> bool:
    run = int(re.findall(r"\d+", operator.read_screen().where)[0])
    apart, unit = operator.find_on_screen(r"By ([\d.]+) ([^.]+)\.") or ("0", "L")
    litres = float(apart) * LITRES_IN[unit]
    return run >= _RUNS_TO_TRY and litres > _HOPELESS * operator.rig.nominal_l


def furthest_out(runs: Iterable[str]) -> str:
    """Return the line, such as "Run 2: +0.012 gal", whose error is furthest from the median."""
    errors = {run: float(run.split()[2]) for run in runs}
    middle = statistics.median(errors.values())
    return max(errors, key=lambda run: abs(errors[run] - middle))


def _pick_bad_run(operator: Operator) -> Process:
    """Choose the run to set aside: a grossly wrong one, or else the furthest from the median.

    Gross errors go first, because two runs that each lack a drop agree well with each other.
    """
    runs, rig = operator.read_screen().options, operator.rig
    worst = max(runs, key=lambda run: abs(float(run.split()[2])))
    _, _, error, unit = worst.removesuffix(" as set").split(maxsplit=3)
    litres = float(error) * LITRES_IN[unit]
    is_gross = abs(rig.nominal_l + litres - rig.true_volume_l) > 0.02 * rig.nominal_l
    bad = worst if is_gross else furthest_out(runs)
    operator.new_runs_rejected += bad == runs[-1]
    if operator.new_runs_rejected > 3 and not is_gross:  # then suspect the oldest run
        bad = runs[0]
    yield from operator.choose(re.escape(bad))


def _look_again(operator: Operator) -> Process:
    """Type a doubted value again once. If it is doubted again, confirm it."""
    again, operator.has_retyped_value = not operator.has_retyped_value, True
    yield from operator.choose("Type it again" if again else "It is right")


def _read_again(operator: Operator) -> Process:
    """Read the neck again once. If the readings still differ, say that the level moved."""
    operator.has_read_again = not operator.has_read_again
    yield from operator.choose("Read it" if operator.has_read_again else "It moved")


def _look_at_the_scale(operator: Operator) -> Process:
    """Say whether the scale slipped or the whole run was bad."""
    yield from operator.choose("The scale" if operator.rig.scale_has_slipped else "The whole")


def _recall_what_was_done(operator: Operator) -> Process:
    """Say whether the interrupted step had already moved water or the scale."""
    rig = operator.rig
    has_begun = (
        operator.unfinished_title and operator.unfinished_title in operator.read_screen().text
    )
    is_running = rig.filling or any(vessel.main_flow for vessel in rig.vessels)
    yield from operator.choose("Yes" if has_begun or is_running else "No")


def _check_the_plate(operator: Operator) -> Process:
    operator.has_had_long_pause |= operator.read_screen().where == "After a pause"
    yield from operator.confirm_after(5)
    operator.longest_key_gap_s = 0.0


def _look_at_the_probes(operator: Operator) -> Process:
    """Put back any probe that fell out, and measure again before confirming a doubted value.

    A probe that is in the water now may not have been during the first measurement.
    """
    yield from operator.pause(10)
    is_first = operator.has_measured_again = not operator.has_measured_again
    if operator.put_probes_back() or is_first:
        yield from operator.choose("Check it")
    else:
        yield from operator.choose(
            "Type it" if operator.find_on_screen("(disagrees)") else "It is right"
        )


def _take_the_advice(operator: Operator) -> Process:
    """Take the first choice. If it is counting down, let the controller take it."""
    if _is_counting_down(operator):
        yield from operator.wait_until(lambda: not _is_counting_down(operator))
    else:
        yield from presses(Key.ONE)(operator)


def _is_counting_down(operator: Operator) -> bool:
    return any(re.search(r", in \d s$", option) for option in operator.read_screen().options)


def _let_it_be(operator: Operator) -> Process:
    yield 0.0


def _seal(operator: Operator) -> Process:
    yield from operator.pause(30)
    yield from operator.type_in(str(operator.random.randrange(100_000, 1_000_000)))


def _leave(operator: Operator) -> Process:
    operator.done = True
    yield 0.0


# Screens that only report. These rules come first, because such a title can read like an order.
REPORT_RULES = (
    ScreenRule("", confirms(5), where="Record ", ok="Go on"),
    ScreenRule("", _leave, where="Record "),
    ScreenRule("", confirms(4), ok=r"Next \("),
)
RULES = (
    ScreenRule("Let it settle", waits_or_types),
    ScreenRule(r"Is \S+ in the water|Are they in|\S+ disagrees", _look_at_the_probes),
    ScreenRule("Was it still flowing", chooses("No")),
    # The operator never opens these screens, so it backs out of them.
    ScreenRule("Menu|Restart |Which entry|A note for|Why abandon|Abandon th", presses(Key.BACK)),
    ScreenRule("Above or below|Added, or taken|Nothing is typed", presses(Key.BACK)),
    ScreenRule("Corrected|Not corrected|The water stood", confirms(3)),
    ScreenRule("Has any water moved|Has the scale moved", _recall_what_was_done),
    ScreenRule("It stood too long", chooses("Restart")),
    ScreenRule("The readings differ", _read_again),
    ScreenRule("What of run", _look_at_the_scale),
    ScreenRule("Check the plate", _check_the_plate),
    ScreenRule("Who is the operator|How will you set", chooses("")),
    ScreenRule("The operator's name", lambda operator: operator.type_text("OPERATOR 1")),
    ScreenRule("How did the prover arrive", chooses("Good")),
    ScreenRule("Say what is wrong", presses(Key.OK, Key.TWO)),
    ScreenRule("The glassware's unit", chooses("L")),
    ScreenRule("Replace the scale", confirms(5)),
    ScreenRule("Check for leaks", confirms(15)),
    ScreenRule("Check |Work in the shade|.* is overdue", confirms(5)),
    ScreenRule("Set up|Wash", confirms(60)),
    ScreenRule("Level the", confirms(15)),
    ScreenRule("Record the air|Sign the record|Not saved", confirms(2), ok="."),
    ScreenRule("Record the air", _let_it_be),  # it is taken by itself
    ScreenRule("Type today's date", types("20260615")),
    ScreenRule("Type the air", _type_air),
    ScreenRule("The air is unfit|The timing was off", chooses("Go on")),
    ScreenRule("Unusual", _look_again),
    ScreenRule(r"Error |Run \d+ is over 2", _take_the_advice),
    ScreenRule(r"\d+ runs|Over 2 %", _settle_disagreement),
    ScreenRule("Which run was bad", _pick_bad_run),
    ScreenRule("What spoiled", chooses("An outlier")),
    ScreenRule("Seal ", _seal),
)
