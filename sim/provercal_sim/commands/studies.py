"""The `campaign` and `coverage` commands, which run many jobs and report statistics."""

import sys

from provercal_core.methods import METHODS
from provercal_host.commands import CHECK_FAILED, DONE, Options, Subcommands, print_json
from provercal_host.errors import Refusal
from provercal_sim.commands import terminal_output
from provercal_sim.studies import campaign
from provercal_sim.studies.coverage import study
from provercal_sim.studies.coverage.quick_job import CLIMATES, MANY_DROPS
from provercal_sim.studies.faults import FAULTS

_MOST_ROUNDS = 10_000
_FEWEST_TRIALS, _MOST_TRIALS = 20, 100_000


def add_to(subcommands: Subcommands) -> None:
    only = "only this; may repeat"
    summary = "try every fault, and count what went wrong"
    faults = subcommands.add(
        "campaign", _campaign, summary, "--fault probe-open --rounds 3", "seed json"
    )
    faults.add_argument("--rounds", type=int, default=1, metavar="N", help="of each; default: 1")
    faults.add_argument("--fault", action="append", choices=FAULTS, metavar="NAME", help=only)
    summary = "count how often the stated U covers the truth"
    cover = subcommands.add(
        "coverage", _coverage, summary, "--method lpg --trials 200", "seed json"
    )
    cover.add_argument("--trials", type=int, default=1000, metavar="N", help="default: 1000")
    cover.add_argument("--method", action="append", choices=(*METHODS, MANY_DROPS), help=only)
    cover.add_argument(
        "--climate", choices=CLIMATES, default="mild", help="of air, water and sun; default: mild"
    )
    cover.add_argument(
        "--with-chips", action="store_true", help="work each job on the whole bench, which is slow"
    )


def _campaign(options: Options) -> int:
    if not 1 <= options.rounds <= _MOST_ROUNDS:
        raise Refusal(f"--rounds must be 1 to {_MOST_ROUNDS}")
    trials = list(campaign.plan(options.rounds, options.seed, options.fault or list(FAULTS)))

    def progress(done: int) -> None:
        if sys.stderr.isatty():
            print(f"Trial {done} of {len(trials)}", end="\r", file=sys.stderr)

    figures = campaign.run_campaign(trials, progress)
    if options.json:
        print_json(figures)
    else:
        print(terminal_output.figures(figures))
    return CHECK_FAILED if figures["failed"] else DONE


def _coverage(options: Options) -> int:
    if not _FEWEST_TRIALS <= options.trials <= _MOST_TRIALS:
        raise Refusal(f"--trials must be {_FEWEST_TRIALS} to {_MOST_TRIALS}")
    possible = tuple(METHODS) if options.with_chips else (*METHODS, MANY_DROPS)
    if not set(options.method or ()) <= set(possible):
        raise Refusal(f"--with-chips: {MANY_DROPS} is no scenario of the bench")
    found = {}
    for method in options.method or possible:
        found[method] = study.study(
            method, options.trials, options.seed, options.with_chips, CLIMATES[options.climate]
        )
        if not options.json:
            print("SIMULATED.", study.in_words(method, found[method]), flush=True)
    if options.json:
        print_json(found)
    return DONE if all(map(study.meets_coverage, found.values())) else CHECK_FAILED
