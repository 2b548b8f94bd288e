"""The operator's rules for a batch: fetching each prover, and the screens that need no key."""

from provercal_hal.ports import Key
from provercal_sim.operator import transfer_rules
from provercal_sim.operator.actions import chooses, confirms, presses
from provercal_sim.operator.scripted_operator import Operator, ScreenRule, UnexpectedScreen
from provercal_sim.world.clock import Process


def _fetch_the_next(operator: Operator) -> Process:
    """Put the prover that the screen names in place, and confirm its plate."""
    (name,) = operator.find_on_screen(r"Next: (.+), ")
    if name not in operator.rig.provers:
        raise UnexpectedScreen(f"there is no prover {name} on this site")
    operator.rig.put_in_place(name)
    operator.new_runs_rejected, operator.has_seen_no_level = 0, False
    yield from operator.pause(30)
    yield from operator.choose("Its plate matches")
    operator.longest_key_gap_s = 0.0


def _level_and_read(operator: Operator) -> Process:
    yield from operator.pause(15)
    if operator.read_screen().title.startswith("Level it"):
        yield from transfer_rules.read_neck(operator)


def _leave(operator: Operator) -> Process:
    yield from operator.pause(3)
    operator.done = True


RULES = (
    ScreenRule("Next: ", _fetch_the_next, where="Batch"),
    ScreenRule("No prover is waiting", _leave),
    # The operator never opens these screens, so it backs out of them.
    ScreenRule("This batch|Which prover|Its serial number", presses(Key.BACK)),
    ScreenRule("That serial is taken", confirms(2)),
    ScreenRule("Level it; look", confirms(30)),
    ScreenRule("Level it, then read", _level_and_read),
    ScreenRule("Give up on it", chooses("Yes")),
)
